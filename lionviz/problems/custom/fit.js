/** Measurements with the population's curves closing in on them, and the residuals beside them. */
import { clamp, count, short, ticks } from "lionviz/numbers.js";
import { font } from "lionviz/theme.js";

/** @typedef {import("lionviz/pictures.js").Board} Board
 * @typedef {{title: string, range: number[]}} Axis
 * @typedef {{x: (share: number) => number, y: (share: number) => number}} Plot
 * @typedef {{names: string[], across: Axis, up: Axis, places: Float64Array, heights: Float64Array,
 *   grid: Float64Array | null, rows: number, unit: string, variation: number}} Design
 *   Positions are shares of the axes. */

const MAIN = 0.62; // of the width
const MOST_NAMED = 8;

export default {
  legend: [
    { label: "measured", shape: "circle", hue: "ink", size: 1 },
    { label: "best fit so far", shape: "line", hue: "blue", size: 1 },
    { label: "being tried", shape: "line", hue: "grey", size: 1 },
    { label: "measured − predicted", shape: "circle", hue: "orange", size: 1 },
  ],
  wide: true,

  /** @param {number} best The sum of squares. @param {Design} design */
  achieved(best, { rows, unit, variation }) {
    const miss = `its best fit misses by ${short(Math.sqrt(best / rows))}${unit && ` ${unit}`} (root mean square)`;
    if (!variation) return miss;
    // Rounding down keeps 100% for a fit that misses nothing.
    const share = Math.floor(1000 * (1 - best / variation)) / 10;
    return `${miss} and explains ${share > 0 ? `${share}%` : "none"} of the variation`;
  },

  /** @param {Board} board @param {Design} design */
  draw(board, design) {
    const { context, width, height, text, panel, row } = board;
    const { theme } = panel.player;
    const which = Number.isNaN(row("best.x", false)[0]) ? "tried" : "best";
    const { places, heights, grid, across, up } = design;
    const residuals = row(`${which}.residuals`);
    const radius = text * clamp(1.3 / Math.sqrt(places.length), 0.1, 0.22);
    const bottom = height - text * 1.6;
    context.textBaseline = "middle";

    const sampled = places.length < design.rows ? `, ${places.length} of ${count(design.rows)} shown` : "";
    const main = frame(board, [0, width * MAIN, bottom], across, { ...up, title: up.title + sampled });
    if (grid) {
      const tried = row("tried.curves", false);
      context.globalAlpha = 0.45;
      for (let at = 0; at < tried.length; at += grid.length) curve(board, main, grid, tried.subarray(at), theme.hues.grey, 1.2);
      context.globalAlpha = 1;
      curve(board, main, grid, row(`${which}.curves`), theme.hues.blue, text * 0.22);
      dots(board, main, places, heights, theme.hues.ink, radius);
    } else {
      curve(board, main, places, heights, theme.hues.ink, 1.5);
      const predicted = (/** @type {Float32Array} */ misses) => heights.map((measured, i) => measured - misses[i]);
      context.globalAlpha = 0.35;
      dots(board, main, places, predicted(row("tried.residuals", false)), theme.hues.grey, radius * 0.8);
      context.globalAlpha = 1;
      dots(board, main, places, predicted(residuals), theme.hues.blue, radius);
    }
    context.restore();

    const span = up.range[1] - up.range[0];
    const reach = 1.15 * (Math.max(0, ...residuals.filter(Number.isFinite).map(Math.abs)) || 1e-15);
    const title = `residuals, rms ${short(row(`${which}.rms`, false)[0])}`;
    const side = frame(board, [width * MAIN, width, bottom], across, { title, range: [-reach * span, reach * span] });
    curve(board, side, [0, 1], [0.5, 0.5], theme.hues.blue, 1.5);
    dots(board, side, places, residuals.map((miss) => 0.5 + miss / (2 * reach)), theme.hues.orange, radius);
    context.restore();

    const values = row(`${which}.x`, false);
    const named = design.names.slice(0, MOST_NAMED).map((name, i) => `${name} = ${short(values[i], 5)}`);
    context.font = font(text, 600);
    context.textAlign = "center";
    context.fillStyle = theme.text;
    context.fillText(named.join(",   ") + (design.names.length > MOST_NAMED ? ", …" : ""), width / 2, height - text * 0.7, width - text);
  },
};

/** Draws two axes, and clips to the area between them until the context is restored.
 * @param {Board} board @param {number[]} box Its left, right and bottom.
 * @param {Axis} across @param {Axis} up @returns {Plot} */
function frame({ context, text, panel }, [from, to, floor], across, up) {
  const { theme } = panel.player;
  const [left, right, top, bottom] = [from + text * 3.2, to - text * 0.8, text * 1.6, floor - text * 2.3];
  /** @type {Plot} */
  const plot = { x: (share) => left + share * (right - left), y: (share) => bottom - share * (bottom - top) };
  /** @param {Axis} axis @param {number} most */
  const marks = ({ range: [low, high] }, most) =>
    ticks(low, high, Math.max(3, Math.floor(most))).map(({ value, label }) => ({ share: (value - low) / (high - low), label }));
  context.font = font(text * 0.85);
  context.textAlign = "right";
  for (const { share, label } of marks(up, (bottom - top) / (text * 2.2))) {
    context.fillStyle = theme.rule;
    context.fillRect(left, plot.y(share), right - left, 1);
    context.fillStyle = theme.muted;
    context.fillText(label, left - text * 0.3, plot.y(share), text * 2.8);
  }
  context.textAlign = "center";
  context.fillStyle = theme.muted;
  context.fillRect(left, bottom, right - left, 1);
  for (const { share, label } of marks(across, (right - left) / (text * 3.5))) {
    context.fillRect(plot.x(share), bottom, 1, text * 0.25);
    context.fillText(label, plot.x(share), bottom + text * 0.8, text * 3.2);
  }
  context.fillStyle = theme.text;
  context.fillText(across.title, (left + right) / 2, bottom + text * 1.8, right - left);
  context.font = font(text * 0.9, 600);
  context.textAlign = "left";
  context.fillText(up.title, from + text, text * 0.7, right - from - text);
  context.save();
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  return plot;
}

/** It breaks where the model has no value.
 * @param {Board} board @param {Plot} plot @param {ArrayLike<number>} xs @param {ArrayLike<number>} ys
 * @param {string} colour @param {number} thickness */
function curve({ context }, plot, xs, ys, colour, thickness) {
  context.beginPath();
  for (let i = 0; i < xs.length; i++) {
    context[i && Number.isFinite(ys[i - 1]) ? "lineTo" : "moveTo"](plot.x(xs[i]), plot.y(ys[i]));
  }
  context.strokeStyle = colour;
  context.lineWidth = thickness;
  context.lineJoin = "round";
  context.stroke();
}

/** @param {Board} board @param {Plot} plot @param {ArrayLike<number>} xs @param {ArrayLike<number>} ys
 * @param {string} colour @param {number} radius */
function dots({ context }, plot, xs, ys, colour, radius) {
  context.beginPath();
  for (let i = 0; i < xs.length; i++) {
    context.moveTo(plot.x(xs[i]) + radius, plot.y(ys[i]));
    context.arc(plot.x(xs[i]), plot.y(ys[i]), radius, 0, 2 * Math.PI);
  }
  context.fillStyle = colour;
  context.fill();
}
