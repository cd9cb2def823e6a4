/** A bar with its label and its reading. */
import { element, setAttribute, setText } from "./dom.js";
import { clamp } from "./numbers.js";

export class Bar {
  /** @param {string} label @param {string} [help] */
  constructor(label, help = label) {
    this.value = element("span", "lv-value");
    this.fill = element("i");
    const track = element("span", "lv-track", this.fill);
    this.root = element("div", "lv-bar", element("span", "lv-label", label), this.value, track);
    this.root.title = help;
  }

  /** @param {number} share @param {string} text */
  set(share, text) {
    setAttribute(this.fill, "style", `transform: scaleX(${clamp(share || 0, 0, 1).toFixed(3)})`);
    setText(this.value, text);
  }
}
