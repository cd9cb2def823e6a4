/** Where the viewer is: the moment, the zoom, the selected panel and the slider's value.
 * It is told to the page, for its link. */
/** @import { Player } from "./player.js" */
/** @import { Window } from "./payload.js" */

/** @typedef {{at: number | null, earlier: number, window: Window, panel: number, value: unknown}} Place */

const SETTLES_MS = 350;

export class PlaceReporter {
  /** What the page last knew. */
  #known = "";
  #timer = 0;

  /** @param {Player} player @param {AbortSignal} signal */
  constructor(player, signal) {
    this.player = player;
    // A button elsewhere on the page may be about to save the view.
    document.addEventListener("pointerdown", ({ target }) => {
      if (target instanceof Node && !player.root.contains(target)) this.now();
    }, { capture: true, signal });
    player.root.addEventListener("focusout", ({ relatedTarget }) => {
      if (relatedTarget instanceof Node && !player.root.contains(relatedTarget)) this.now();
    });
    signal.addEventListener("abort", () => clearTimeout(this.#timer));
  }

  /** @param {Place} place */
  assume({ at, earlier, window: { x, y, side }, panel, value }) {
    const before = this.#known;
    this.#known = JSON.stringify([at, earlier, x, y, side, panel, value]);
    return before !== this.#known;
  }

  soon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.now(), SETTLES_MS);
  }

  now() {
    clearTimeout(this.#timer);
    const { clock: { chosen }, zoom, focus, value, payload, listeners } = this.player;
    if (payload.design?.still) return;
    const place = { at: chosen?.at ?? null, earlier: chosen?.earlier ?? 0, window: zoom, panel: payload.wall ? 1 : focus + 1, value };
    if (this.assume(place)) listeners.onPlace?.(place);
  }
}
