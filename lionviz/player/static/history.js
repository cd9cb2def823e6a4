/** The points evaluated so far, coloured by age. They are kept on a canvas, and only new ones are added. */
import { contextOf, element } from "./dom.js";
import { countUpTo } from "./payload.js";
import { mix } from "./theme.js";
/** @import { Run } from "./payload.js" */
/** @import { Easel } from "./scene.js" */

const SHADES = 24;
const AGES = { light: [[122, 62, 200], [214, 51, 108], [240, 140, 0]], dark: [[150, 120, 255], [255, 110, 170], [255, 215, 90]] };

/** @param {import("./theme.js").Theme} theme @param {number} age From 0, the first call, to 1, the last. */
export function ageColour(theme, age) {
  const [early, middle, late] = theme.name === "dark" ? AGES.dark : AGES.light;
  return `rgb(${(age < 0.5 ? mix(early, middle, 2 * age) : mix(middle, late, 2 * age - 1)).map(Math.round)})`;
}

export class HistoryLayer {
  canvas = element("canvas");
  /** What the canvas was drawn for. @type {unknown[]} */
  inputs = [];
  drawn = 0;

  /** @param {Easel} easel @param {import("./viewport.js").Rect} rect @param {Run} run @param {number} calls */
  draw({ context, theme, view, place, radius }, rect, { history, key, nfev }, calls) {
    if (!history) return;
    const ratio = context.getTransform().a;
    const wanted = countUpTo(history.calls, calls);
    const [anchorX, anchorY] = history.anchor;
    const inputs = [key, anchorX, anchorY, theme, ratio, rect.width, rect.height, view.x, view.y, view.side, ...place(0.3, 0.6)];
    const own = contextOf(this.canvas);
    if (wanted < this.drawn || inputs.some((input, i) => input !== this.inputs[i])) {
      // Setting the size also clears it.
      Object.assign(this.canvas, { width: Math.ceil(rect.width * ratio), height: Math.ceil(rect.height * ratio) });
      [this.inputs, this.drawn] = [inputs, 0];
    }
    const size = Math.max(2, Math.round(ratio * radius * (history.calls.length > 8000 ? 0.35 : 0.48)));
    own.globalAlpha = rect.width < 260 ? 0.45 : 0.75; // in a small picture the points crowd
    for (let i = this.drawn, shade = -1; i < wanted; i++) {
      const u = (anchorX - view.x + history.offsets[2 * i]) / view.side + 0.5;
      const v = (anchorY - view.y + history.offsets[2 * i + 1]) / view.side + 0.5;
      if (!(u >= -0.001 && u <= 1.001 && v >= -0.001 && v <= 1.001)) continue;
      // The square root gives more colours to the opening, when the points are far apart.
      const next = Math.floor(SHADES * Math.sqrt(history.calls[i] / nfev));
      if (next !== shade) own.fillStyle = ageColour(theme, (shade = next) / SHADES);
      const [x, y] = place(u, v);
      own.fillRect(Math.round((x - rect.x) * ratio - size / 2), Math.round((y - rect.y) * ratio - size / 2), size, size);
    }
    this.drawn = wanted;
    context.drawImage(this.canvas, rect.x, rect.y, this.canvas.width / ratio, this.canvas.height / ratio);
  }
}
