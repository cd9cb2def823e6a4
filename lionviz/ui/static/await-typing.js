/** A download holds what the server last drew, and a field reaches the server only as it loses the
 * focus. So after any typing, a click on a download waits until the server has drawn again. */

const DOWNLOADS = '[data-testid="stDownloadButton"] button, .lv-take button';
const FIELDS = "textarea, input:is([type=text], [type=number])";

/** @param {Element} element */
const dialogOf = (element) => element.closest('[data-testid="stDialog"]');
const nextFrame = () => new Promise(requestAnimationFrame);

/** It looks after the dialog that `host` is in, or else the page. */
class Waiter {
  typed = false;
  /** @type {{ticket: string, label: string | null, place: number} | null} */
  held = null;
  listening = new AbortController();

  /** @param {HTMLElement} host @param {(ticket: string) => void} ask */
  constructor(host, ask) {
    this.host = host;
    this.ask = ask;
    const options = { capture: true, signal: this.listening.signal };
    document.addEventListener("input", (event) => (this.typed ||= Boolean(this.ours(event, FIELDS))), options);
    document.addEventListener("mousedown", (event) => this.keepFocus(event), options);
    document.addEventListener("click", (event) => this.hold(event), options);
  }

  /** @param {Event} event @param {string} selector */
  ours({ target }, selector) {
    const found = target instanceof Element ? target.closest(selector) : null;
    return found && dialogOf(found) === dialogOf(this.host) ? found : null;
  }

  /** @param {string | null} label */
  buttons(label) {
    return [...document.querySelectorAll(DOWNLOADS)].filter((button) => button.textContent === label);
  }

  /** Or the server might replace the button while it is pressed, and no click would follow.
   * @param {Event} event */
  keepFocus(event) {
    if (this.typed && this.ours(event, DOWNLOADS)) event.preventDefault();
  }

  /** @param {Event} event */
  hold(event) {
    const button = this.ours(event, DOWNLOADS);
    if (!button || !(this.typed || this.held)) return;
    event.stopPropagation();
    /** @type {HTMLElement} */ (button).focus();
    const label = button.textContent;
    const held = { ticket: String(Math.random()), label, place: this.buttons(label).indexOf(button) };
    [this.typed, this.held] = [false, held];
    nextFrame().then(() => this.ask(held.ticket)); // after the field has sent its text
  }

  /** The button is looked for again, as the new drawing may have replaced it. @param {unknown} ticket */
  async release(ticket) {
    const { held } = this;
    if (!held || held.ticket !== ticket) return;
    await nextFrame().then(nextFrame); // for charts and components to take their new data
    if (this.held !== held) return;
    this.held = null;
    /** @type {HTMLElement | undefined} */ (this.buttons(held.label)[held.place])?.click();
  }
}

/** @param {{parentElement: HTMLElement & {waiter?: Waiter}, data: {ticket: unknown},
 *   setStateValue: (name: string, value: unknown) => void}} component */
export default function ({ parentElement: host, data, setStateValue }) {
  const waiter = (host.waiter ??= new Waiter(host, (ticket) => setStateValue("ticket", ticket)));
  waiter.release(data.ticket);
  return () => {
    waiter.listening.abort();
    delete host.waiter;
  };
}
