"""Every page for every user: any screen, either theme, a checker's rules, and the keyboard."""

import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
PLAYER, CHART = "[data-scenario]", ".js-plotly-plot .main-svg"
SMALL_SWEEP = "/sensitivity?runs=2&budget=600"
PAGES = {
    "/?algorithms=lpo,lpoa": PLAYER,
    SMALL_SWEEP: CHART,
    "/compare?runs=2&budget=300": CHART,
    "/applications?budget=500": PLAYER,
    "/papers": CHART,
    "/learn": PLAYER,
}
# What sticks out of the window, leaving out what is meant to scroll sideways or is put away.
STICKING_OUT = """() => [...document.querySelectorAll(
    '[data-testid=stMain] :is(button, canvas, p, .main-svg)')]
  .filter((each) => each.checkVisibility() && !each.closest('.lv-table, [role=radiogroup]'))
  .filter((each) => each.getBoundingClientRect().right > innerWidth + 1)
  .map((each) => each.outerHTML.slice(0, 80))"""


def settled(visit, link, **options):
    screen = visit(link, PAGES[link], **options)
    expect(screen.page.get_by_test_id("stProgress")).to_have_count(0, timeout=120_000)
    screen.charted()
    return screen


@pytest.mark.parametrize("theme", ["light", pytest.param("dark", marks=pytest.mark.slow)])
@pytest.mark.parametrize("link", PAGES)
def test_a_page_passes_the_accessibility_checker_and_fits_any_screen(visit, link, theme):
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("axe-core needs npm install.")
    page = settled(visit, link, color_scheme=theme).page
    page.evaluate(AXE.read_text("utf-8") + ";0")
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    serious = [
        (rule["id"], node["html"])
        for rule in found
        for node in rule["nodes"]
        if rule["impact"] in ("serious", "critical")
    ]
    assert serious == []
    for width, height in ((1920, 1080), (390, 844)):
        page.set_viewport_size({"width": width, "height": height})
        page.wait_for_function(f"({STICKING_OUT})().length === 0")


@pytest.mark.slow
def test_a_large_screen_enlarges_the_charts_and_a_click_still_finds_its_run(visit):
    screen = settled(visit, SMALL_SWEEP)
    chart = screen.page.locator(CHART).first
    small = chart.bounding_box()["height"]
    screen.page.set_viewport_size({"width": 1920, "height": 1080})
    screen.click_point(0)
    screen.page.wait_for_selector(PLAYER)
    assert screen.query["lpo.mc0"] == "0.1"
    screen.page.go_back()
    chart.wait_for()
    screen.charted()
    assert chart.bounding_box()["height"] > 1.3 * small


def tab_to(page, name):
    for _ in range(80):
        page.keyboard.press("Tab")
        tag, words = page.evaluate(
            "(e => [e.tagName, e.ariaLabel ?? e.textContent])(document.activeElement)"
        )
        if tag in ("BUTTON", "INPUT") and re.search(name, words) and not words.startswith("Help"):
            return
    pytest.fail(f"Tab never reaches {name}.")


def test_the_keyboard_alone_goes_from_a_study_to_a_run_and_tunes_it(visit):
    screen = settled(visit, SMALL_SWEEP)
    page = screen.page
    tab_to(page, "Watch a run")
    page.keyboard.press("Enter")
    expect(screen.button("Watch it")).to_be_visible()
    tab_to(page, "^Watch it$")
    page.keyboard.press("Enter")
    page.wait_for_selector(PLAYER)
    screen.drawn()
    assert (screen.query["lpo.mc0"], screen.query["budget"]) == ("0.1", "600")

    tab_to(page, "^cub spread")
    for _ in range(2):  # the slider keeps the focus
        with screen.redrawing():
            page.keyboard.press("ArrowRight")
    assert screen.query["lpo.mc0"] == "0.3"
    tab_to(page, "Go to end")
    page.keyboard.press("Enter")
    expect(screen.player).to_have_attribute("data-evaluations", "600")


def test_with_reduced_motion_the_player_opens_still_and_an_unlabelled_control_has_a_tooltip(visit):
    screen = visit("/")
    screen.settle()
    expect(screen.button("Play")).to_be_visible()
    box = screen.page.get_by_role("combobox", name="LPO preset")
    box.hover()
    tip = "e => getComputedStyle(e.closest('.stElementContainer'), '::after').content"
    assert "published settings" in box.evaluate(tip)


@pytest.mark.slow
def test_back_undoes_a_change_on_every_page_and_then_leaves_it(visit):
    screen = visit("/")
    page = screen.page
    changes = {
        "Sensitivity": ("Nq", "nq="),
        "Compare": ("Table", "view=table"),
        "Applications": ("Check a design", "mode=check"),
        "Papers": ("MOA", "paper=moa"),
        "Learn": ("10", "variables=10"),
    }
    for name, (choice, in_link) in changes.items():
        page.get_by_role("link", name=name, exact=True).click()
        page.get_by_role("radio", name=choice, exact=True).click()
        expect(page).to_have_url(re.compile(in_link))
    for name, (choice, _) in reversed(changes.items()):
        control = page.get_by_role("radio", name=choice, exact=True)
        expect(control).to_be_checked()
        screen.back()
        expect(page).to_have_url(re.compile(f"/{name.lower()}$"))
        expect(control).not_to_be_checked()
        screen.back()
    expect(page.get_by_role("slider", name="mc0").first).to_be_visible()
