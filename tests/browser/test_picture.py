"""What can be seen in the player's picture, measured in its pixels and its words."""

import io

import numpy as np
import pytest
from PIL import Image

# Notes each text that is drawn on a panel's canvas.
NOTE_TEXTS = """() => {
  const { prototype } = CanvasRenderingContext2D, fill = prototype.fillText;
  window.texts = [];
  prototype.fillText = function (words, ...rest) {
    if (this.canvas.closest(".lv-map")) window.texts.push(words);
    fill.call(this, words, ...rest);
  };
}"""


def pixels(screen):
    shot = screen.player.locator(".lv-map canvas").first.screenshot()
    return np.array(Image.open(io.BytesIO(shot)).convert("RGB")).astype(int)


def test_rejected_crosses_stand_out_in_the_dark(visit):
    screen = visit("/?algorithms=de&budget=300&problem=sphere", color_scheme="dark")

    def pale_grey():
        picture = pixels(screen)
        return ((picture.min(axis=2) > 165) & (np.ptp(picture, axis=2) < 30)).sum()

    before = pale_grey()
    for _ in range(6):
        if "worse trial" not in screen.player.locator(".lv-legend").inner_text():
            screen.button("Next step").click()
            screen.settle()
    assert pale_grey() > before + 200


def test_ackleys_funnel_hangs_under_its_plain(visit):
    screen = visit("/?problem=ackley&surface=1&budget=100")
    widths = (pixels(screen).min(axis=2) < 240).mean(axis=1)
    assert widths.max() > 0.8
    assert ((widths > 0.03) & (widths < 0.15))[len(widths) // 2 :].mean() > 0.3


@pytest.mark.parametrize(("problem", "start"), [("ackley", "troughs"), ("rastrigin", "value")])
def test_the_read_out_says_what_its_number_is(visit, problem, start):
    screen = visit(f"/?problem={problem}&budget=100")
    screen.page.evaluate(NOTE_TEXTS)
    screen.player.locator(".lv-map canvas").hover()
    screen.page.wait_for_function("texts.some((words) => words.includes(' about '))")
    texts = screen.page.evaluate("texts")
    assert any(words.startswith(f"{start} about") for words in texts)
    assert any("smoothed" in words for words in texts) == (start == "troughs")


def test_two_maps_fill_their_room(visit):
    screen = visit("/applications?problem=path&algorithms=pso,de&budget=100")
    ground = pixels(screen).min(axis=2) < 250
    assert ground.mean() > 0.75
    assert ground.any(axis=0).sum() > 440
    screen.needs_no_scrolling()
