/** A control that is worked with the mouse keeps the focus, and would take the keys meant for the player. */

const CLICKED = 'button, select, label, [role="option"], [data-testid="stSlider"]';
const KEEPS_FOCUS = '[role="dialog"], button[aria-haspopup], [aria-multiselectable="true"], [data-testid="stMultiSelect"]';
const SETTLE_MS = 60; // a list gives the focus back to its box after it has closed

/** @param {HTMLElement} player @param {HTMLElement} area Whose controls give the focus up.
 * @param {AbortSignal} signal */
export function keepKeys(player, area, signal) {
  /** @type {Element | null} */
  let pressed = null;
  const giveUp = () => {
    const focused = document.activeElement;
    if (pressed && !focused?.closest(KEEPS_FOCUS) && focused?.ariaExpanded !== "true") player.focus({ preventScroll: true });
  };
  const options = { capture: true, signal };
  area.addEventListener("keydown", () => (pressed = null), options);
  area.addEventListener("pointerdown", ({ target }) => {
    const control = target instanceof Element && !target.closest(KEEPS_FOCUS) ? target.closest(CLICKED) : null;
    // A text box's label is a way into the box.
    pressed = control instanceof HTMLLabelElement && !control.querySelector("input") ? null : control;
  }, options);
  area.addEventListener("pointerup", () => {
    if (pressed instanceof HTMLSelectElement) return; // its list is open
    for (const delay of [0, SETTLE_MS]) setTimeout(giveUp, delay);
  }, options);
  area.addEventListener("change", () => pressed instanceof HTMLSelectElement && giveUp(), options);
}
