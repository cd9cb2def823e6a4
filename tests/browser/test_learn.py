"""The Learn page, in a real browser."""

from playwright.sync_api import expect

from .patience import watching


def test_a_lesson_goes_from_prediction_to_explanation_and_on_to_the_next(visit):
    screen = visit("/learn", motion=True)
    page, text = screen.page, screen.page.locator(".st-key-lesson-text")
    expect(text).not_to_contain_text("A good guess")

    screen.button("It stays about the same").click()
    expect(text).to_contain_text("You said: It stays about the same.")
    with screen.redrawing():
        page.get_by_role("radio", name="10", exact=True).click()
    screen.button("Show the explanation").click()
    expect(text).to_contain_text("Not quite. The answer: It grows over fifty times.")
    expect(text).to_contain_text("A good guess")
    assert screen.query == {"lesson": "hard", "variables": "10", "answer": "1", "explained": "1"}
    for part in (screen.player, screen.button("Next lesson")):
        expect(part).to_be_in_viewport(ratio=1)

    screen.press("End")
    next_lessons_calls = f"""() => {{
        const shown = document.querySelector("[data-scenario][data-computing=false]")?.dataset;
        return shown && shown.scenario !== "{screen.scenario}" ? Number(shown.evaluations) : null;
    }}"""
    with watching(page, next_lessons_calls) as calls, screen.redrawing():
        screen.button("Next lesson").click()
    assert calls[0] < 1000
    assert screen.query == {"lesson": "explore"}
    page.get_by_role("radio", name="Many runs").click()
    expect(page.locator(".js-plotly-plot .point")).to_have_count(40)

    screen.choose("Lesson", "Reference cards")
    expect(page.get_by_role("heading", name="Lion Pride Optimizer (LPO)")).to_be_visible()
    assert screen.query["card"] == "lpo"
