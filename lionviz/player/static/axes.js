/** The scales around a landscape. */
import { haloText } from "./dom.js";
import { short, ticks } from "./numbers.js";
import { font } from "./theme.js";
/** @import { Axis, Window } from "./payload.js" */
/** @import { Easel } from "./scene.js" */
/** @import { Place, Rect } from "./viewport.js" */

const LONGEST_LABEL = 7; // characters; a deeper zoom is described by its width instead

/** @param {Axis} axis @param {number} unit */
export const coordinate = ({ low, high }, unit) => low + (high - low) * unit;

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
  scales.forEach(({ low, high, marks }, i) => {
    context.textAlign = i ? "right" : "center";
    for (const { value, label } of fits[i] ? marks : []) {
      const share = (value - low) / (high - low);
      if (share > 0.93) continue; // the axis's name goes there
      if (i) context.fillText(label, rect.x - 5, bottom - share * rect.height, rect.x - 6);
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
  context.textAlign = "right";
  context.fillText(axes[0].name, rect.x + rect.width, bottom + text * 0.85);
  context.fillText(axes[1].name, rect.x - 5, rect.y + text * 0.6);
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
