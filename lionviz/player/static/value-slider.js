/** The slider over a parameter's values, whose runs are all in the payload. */
import { button, element, setAttribute, setText } from "./dom.js";

export class ValueSlider {
  /** @type {import("./payload.js").Variation | null} */
  shown = null;

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.label = element("b");
    this.input = element("input");
    this.input.type = "range";
    this.input.title = "Drag it: the picture changes at once, at the same moment of the run ([ and ])";
    this.input.addEventListener("input", () => player.slideTo(this.input.valueAsNumber));
    this.ticks = element("div", "lv-ticks");
    this.ticks.ariaHidden = "true";
    this.track = element("div", "lv-values", this.input, this.ticks);
    this.wall = button("Side by side", "Show every value at once (W)", "Side by side", () => player.toggle("wall"));
    this.root = element("div", "lv-vary", this.label, this.track, this.wall);
  }

  draw() {
    const { variation, value, wall, design } = this.player.payload;
    if (this.root.hidden !== !variation?.slides) this.root.hidden = !variation?.slides;
    if (!variation?.slides) return;
    const { each, label } = variation;
    if (variation !== this.shown) {
      this.shown = variation;
      setText(this.label, label);
      Object.assign(this.input, { max: each.length - 1, ariaLabel: `Computed values of ${label}` });
      this.ticks.replaceChildren(...each.map(({ text }, place) => {
        const tick = element("span", "", element("span", "", text));
        tick.addEventListener("click", () => this.player.slideTo(place));
        return tick;
      }));
    }
    this.input.valueAsNumber = value;
    setAttribute(this.input, "aria-valuetext", each[value].text);
    [...this.ticks.children].forEach((tick, place) => setAttribute(tick, "data-current", place === value));
    setAttribute(this.wall, "aria-pressed", wall);
    this.wall.hidden = Boolean(design);
    this.track.hidden = wall;
  }
}
