/** The scales around a landscape. */
import { haloText } from "./dom.js";
import { clamp, short, ticks } from "./numbers.js";
import { countUpTo } from "./payload.js";
import { font } from "./theme.js";
/** @import { Axis, Window } from "./payload.js" */
/** @import { Easel } from "./scene.js" */
/** @import { Place, Rect } from "./viewport.js" */

const LONGEST_LABEL = 7; // characters; a deeper zoom is described by its width instead
const LONGEST_NAME = 3; // characters; a longer name does not fit at the end of its axis

/** The value at a share of an axis. One with `choices` is evenly divided among them.
 * @param {Axis} axis @param {number} unit */
export function coordinate({ low, high, choices }, unit) {
  const at = low + (high - low) * unit;
  if (!choices) return at;
  const below = clamp(Math.floor(at - 1), 0, Math.max(0, choices.length - 2));
  return choices[below] + (at - 1 - below) * ((choices[below + 1] ?? choices[below] + 1) - choices[below]);
}

/** The reverse of `coordinate`. @param {Axis} axis @param {number} value */
function unitOf({ low, high, choices }, value) {
  if (!choices) return (value - low) / (high - low);
  const below = clamp(countUpTo(choices, value) - 1, 0, Math.max(0, choices.length - 2));
  const at = 1 + below + (value - choices[below]) / ((choices[below + 1] ?? choices[below] + 1) - choices[below]);
  return (at - low) / (high - low);
}

/** Whether the axes' names need rows of their own. @param {Axis[]} axes */
export const hasLongNames = (axes) => axes.some(({ name }) => name.length > LONGEST_NAME && name !== "value");

/** How far a window is zoomed in, in words. @param {Window} view */
export const zoomText = (view) => `zoom ×${short(1 / view.side, 2)}`;

/** @param {Easel} easel @param {Rect} rect @param {Axis[]} axes @param {number} text Its size. */
export function drawAxes({ context, view, theme }, rect, axes, text) {
  const bottom = rect.y + rect.height;
  const scales = [view.x, view.y].map((centre, i) => {
    const [low, high] = [-0.5, 0.5].map((end) => coordinate(axes[i], centre + end * view.side));
    return { low, high, marks: ticks(low, high, rect.width > 260 ? 7 : 5) };
  });
  const fits = scales.map(({ marks }) => marks.every(({ label }) => label.length <= LONGEST_LABEL));
  context.font = font(text);
  context.fillStyle = theme.muted;
  context.textBaseline = "middle";
  const long = hasLongNames(axes);
  scales.forEach(({ marks }, i) => {
    context.textAlign = i ? "right" : "center";
    let last = -Infinity;
    for (const { value, label } of fits[i] ? marks : []) {
      const share = (unitOf(axes[i], value) - (i ? view.y : view.x)) / view.side + 0.5;
      if (share > 0.93 && !long) continue; // the axis's name goes there
      if ((share - last) * rect.height < text * (i ? 1.1 : 2)) continue; // uneven choices crowd their ticks
      last = share;
      if (i) context.fillText(label, rect.x - 5, bottom - share * rect.height, text * 2.5);
      else context.fillText(label, rect.x + share * rect.width, bottom + text * 0.85);
    }
  });
  if (!fits[0]) {
    const { low, high } = scales[0];
    context.textAlign = "center";
    const words = `${short(high - low, 2)} wide, around ${short((low + high) / 2, 5)}`;
    context.fillText(words, rect.x + rect.width / 2, bottom + text * 0.85);
  }
  context.font = font(text + 1, 600);
  context.fillStyle = theme.text;
  context.textAlign = long ? "center" : "right";
  if (!long) {
    context.fillText(axes[0].name, rect.x + rect.width, bottom + text * 0.85);
    context.fillText(axes[1].name, rect.x - 5, rect.y + text * 0.6, rect.x - 6);
    return;
  }
  context.fillText(axes[0].name, rect.x + rect.width / 2, bottom + text * 2.05, rect.width);
  context.save();
  context.rotate(-Math.PI / 2);
  context.fillText(axes[1].name, -rect.y - rect.height / 2, rect.x - text * 3.3, rect.height);
  context.restore();
}

/** Names the two nearest edges of a 3-D view. @param {Easel} easel @param {Axis[]} axes
 * @param {Place} place @param {number} text */
export function drawEdgeNames({ context, theme }, axes, place, text) {
  context.font = font(text + 1, 600);
  context.textAlign = "center";
  context.textBaseline = "middle";
  axes.forEach(({ name }, i) => {
    const sides = [-0.07, 1.07].map((edge) => (i ? place(edge, 0.5, 0) : place(0.5, edge, 0)));
    const [x, y] = sides[0][1] > sides[1][1] ? sides[0] : sides[1];
    haloText(context, name, x, y, theme.text, theme.paper);
  });
}
