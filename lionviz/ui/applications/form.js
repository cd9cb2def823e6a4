// Streamlit's buttons have no say in the order of Tab, and take a double click for two clicks.
if (!Reflect.get(window, "lionvizFormGuarded")) {
  Reflect.set(window, "lionvizFormGuarded", true);
  const removers = '.st-key-own-form [class*="-row-remove-"] button';

  // Tab goes from cell to cell, so that a typed space removes nothing. Shift+Tab reaches a button.
  const passOver = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Tab") return;
    for (const button of document.querySelectorAll(removers)) {
      button.setAttribute("tabindex", event.shiftKey ? "0" : "-1");
    }
  };
  document.addEventListener("keydown", passOver, true);

  // By the second click, the next row has moved under the pointer.
  const clickOnce = (/** @type {MouseEvent} */ event) => {
    if (event.detail > 1 && event.target instanceof Element && event.target.closest(removers)) event.stopPropagation();
  };
  document.addEventListener("click", clickOnce, true);
}
