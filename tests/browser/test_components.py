from lionviz.ui import components

# Calls the module as Streamlit does when Chromium delivers the older of two calls last.
OUT_OF_ORDER = """async (source) => {
    const module = await import(URL.createObjectURL(new Blob([source], {type: "text/javascript"})));
    const host = document.body;
    host.innerHTML = '<div class="lv-figures"></div>';
    const call = (table) => module.default({parentElement: host, data: {table}});
    call("newer");
    (await call("older"))?.();
    await new Promise((done) => setTimeout(done, 20));
    return host.innerText;
}"""


def test_data_that_was_overtaken_while_the_code_loaded_is_never_shown(browser):
    with browser.new_context() as context:
        page = context.new_page()
        shown = [
            page.evaluate(OUT_OF_ORDER, components.source("paper-table", latest_only=guarded))
            for guarded in (False, True)
        ]
    assert shown == ["older", "newer"]
