"""Presenter mode, talks, pseudocode and following an individual, in a real browser."""

import json
import re
from pathlib import Path

from playwright.sync_api import expect

import lionviz

SAMPLE = Path(__file__).parents[1] / "samples/talk_v1.json"


def test_presenter_mode_hides_the_controls_and_a_clicker_steps(visit):
    screen = visit()
    screen.press("Home")
    small = screen.caption.bounding_box()["height"]
    screen.button("Present").click()
    expect(screen.page.get_by_test_id("stSidebar")).to_be_hidden()
    screen.page.mouse.move(300, 300)
    screen.page.keyboard.press("PageDown")
    expect(screen.caption).to_contain_text("Crowning")
    expect(screen.player.locator(".lv-controls")).to_have_css("opacity", "0")
    assert screen.caption.bounding_box()["height"] > 1.2 * small
    screen.page.keyboard.press("Escape")
    expect(screen.page.get_by_test_id("stSidebar")).to_be_visible()


def test_a_talk_is_built_saved_loaded_and_played(visit):
    screen = visit("/?algorithms=pso&budget=400")
    page = screen.page
    page.get_by_role("button", name="Talk").click()
    screen.field("Title of this view").fill("<b>Swarm</b> *first*")  # with no Enter
    [saved] = json.loads(screen.download("Save this view"))["views"]
    assert saved["title"] == "<b>Swarm</b> *first*"
    screen.button("Add this view").click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("<b>Swarm</b> *first*")
    dialog.locator("input[type=file]").set_input_files(SAMPLE)
    expect(dialog).to_contain_text("A lighter frame")
    screen.button("Up").nth(2).click()
    expect(dialog).to_contain_text(re.compile("A lighter frame.*Two lions", re.S))
    assert len(json.loads(screen.download("Save the talk"))["views"]) == 3

    page.get_by_role("button", name="Play the talk").click()
    title = screen.player.locator(".lv-talk h2")
    expect(title).to_have_text("<b>Swarm</b> *first*")
    page.keyboard.press("ArrowDown")
    expect(title).to_have_text("A lighter frame")
    expect(screen.player).to_have_attribute("data-design", "truss")
    page.evaluate("history.back()")
    expect(title).to_have_text("<b>Swarm</b> *first*")
    page.reload()
    expect(title).to_have_text("<b>Swarm</b> *first*")
    page.keyboard.press("ArrowDown")
    expect(screen.player).to_have_attribute("data-design", "truss")
    screen.button("Next view").click()
    expect(screen.player.locator(".lv-name")).to_have_text(["LPO", "LPOA"])
    page.keyboard.press("Escape")
    expect(page).not_to_have_url(re.compile("present"))
    page.reload()
    expect(page.get_by_role("button", name="Talk (3)")).to_be_visible()


def test_a_talk_goes_on_past_the_design_checker(visit):
    views = [
        {"title": page, "page": page, "link": link}
        for page, link in (("applications", {"mode": "check"}), ("playground", {}))
    ]
    talk = json.dumps({"format": "lionviz-talk", "version": 1, "views": views}).encode()
    screen = visit()
    screen.page.get_by_role("button", name="Talk").click()
    file = {"name": "talk.json", "mimeType": "application/json", "buffer": talk}
    screen.page.get_by_role("dialog").locator("input[type=file]").set_input_files(file)
    screen.page.get_by_role("button", name="Play the talk").click()
    expect(screen.player.locator(".lv-talk h2")).to_have_text("applications")
    screen.page.keyboard.press("ArrowDown")
    expect(screen.player.locator(".lv-talk h2")).to_have_text("playground")


def test_pseudocode_follows_the_phase_and_a_click_shows_a_move(visit):
    screen = visit("/?algorithms=pso&pso.population=2&code=1")
    screen.press("Home")
    lit = screen.player.locator(".lv-code [aria-current=true]").first
    at_start = lit.inner_text()
    screen.press("ArrowRight", "ArrowRight", "ArrowRight")
    expect(lit).not_to_have_text(at_start)

    result = lionviz.minimize("rastrigin", algorithm="pso", params={"population": 2}, record=True)
    before, after = (
        next(item.a for item in frame.items if item.role == "particle")
        for frame in result.recording.frames[2:4]
    )
    moved = abs(after - before).sum(axis=1).argmax()
    x, y = (after[moved] + 5.12) / 10.24
    box = screen.player.locator(".lv-map").bounding_box()
    side = min(box["width"] - 49, box["height"] - 31)
    left = box["x"] + 42 + (box["width"] - 49 - side) / 2
    screen.page.mouse.click(left + x * side, box["y"] + 7 + (1 - y) * side)
    distance = ((after - before)[moved] ** 2).sum() ** 0.5
    expect(screen.player.locator(".lv-individual")).to_contain_text(f"{distance:.3g} in Flight")
