"""The waiting that the other tests rely on, which depends on Playwright's wording."""

import pytest
from playwright.sync_api import expect


def test_a_double_is_waited_out_and_one_that_stays_is_an_error(window):
    with window.context.new_page() as page:
        page.set_content("<input>")
        field = page.locator("input")
        double = "() => document.body.appendChild(document.createElement('input'))"
        for use in (lambda: field.fill("7"), lambda: expect(field).to_have_value("7")):
            page.evaluate_handle(double).evaluate("added => setTimeout(() => added.remove(), 300)")
            use()
        page.evaluate(double)
        with pytest.raises(AssertionError, match="strict mode violation"):
            expect(field).to_have_value("7", timeout=3000)
