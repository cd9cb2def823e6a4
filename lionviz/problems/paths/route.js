/** Curves over a map of walls. A cell's centre has whole coordinates, and y runs down. */
import { haloText } from "lionviz/dom.js";
import { drawMarker } from "lionviz/shapes.js";
import { toCanvas } from "lionviz/terrain.js";
import { font } from "lionviz/theme.js";

/**
 * @typedef {{width: number, height: number, blocked: Uint8Array, start: number[], goal: number[],
 *   shortest: Float32Array, points: number}} Route
 * @typedef {import("lionviz/pictures.js").Tool} Tool
 * @typedef {import("lionviz/pictures.js").Gesture & {cells?: Map<string, number[]>, blocked?: boolean}} Stroke
 * @typedef {import("lionviz/theme.js").Theme} Theme
 */

const SAMPLES = 240;
/** @type {WeakMap<Route, {theme: Theme, canvas: HTMLCanvasElement}>} */
const maps = new WeakMap();

export default {
  legend: [
    { label: "best clear path", shape: "line", hue: "blue", size: 2 },
    { label: "its handles, set by the search", shape: "square", hue: "orange", size: 0.8 },
    { label: "being tried", shape: "line", hue: "grey", size: 0.6 },
    { label: "hits a wall", shape: "line", hue: "red", size: 1.3 },
    { label: "shortest route", shape: "dashed", hue: "green", size: 1.3 },
  ],
  wide: true,
  tools: [
    mover("start"),
    { ...mover("goal"), first: true },
    {
      label: "Paint walls", help: "Then drag on the map. Start on a wall to rub walls out.",
      instruction: "Drag to paint a wall, or from a wall to rub out.", drags: true, begin: paint,
    },
  ],

  /** @param {import("lionviz/pictures.js").Board} board @param {Route} design */
  draw({ context, width, height, text, panel, row }, design) {
    const { theme } = panel.player;
    const { size, left, top } = fit({ width, height }, design);
    /** @param {number} x @param {number} y @returns {[number, number]} */
    const place = (x, y) => [left + (x + 0.5) * size, top + (y + 0.5) * size];
    /** @param {number[]} cell */
    const fillCell = ([x, y]) => context.fillRect(...place(x - 0.5, y - 0.5), size, size);
    /** @param {ArrayLike<number>} points @param {string} colour @param {number} thickness
     * @param {number[]} dashes @param {(x: number, y: number) => boolean} where */
    const stroke = (points, colour, thickness, dashes = [], where = () => true) => {
      context.beginPath();
      for (let i = 0; i < points.length; i += 2) {
        const spot = place(points[i], points[i + 1]);
        if (i && where(points[i], points[i + 1])) context.lineTo(...spot);
        else context.moveTo(...spot);
      }
      context.setLineDash(dashes);
      context.strokeStyle = colour;
      context.lineWidth = thickness;
      context.stroke();
      context.setLineDash([]);
    };
    const inWall = (/** @type {number} */ x, /** @type {number} */ y) =>
      design.blocked[Math.round(y) * design.width + Math.round(x)] === 1;

    context.imageSmoothingEnabled = size < 1;
    context.drawImage(mapOf(design, theme), left, top, size * design.width, size * design.height);
    context.strokeStyle = theme.rule;
    context.lineWidth = 1;
    context.strokeRect(left, top, size * design.width, size * design.height);
    const painting = /** @type {Stroke | null} */ (panel.gesture);
    context.fillStyle = `rgb(${painting?.blocked ? theme.contour : theme.best})`;
    painting?.cells?.forEach(fillCell);
    const hits = row("tried.hits", false);
    context.fillStyle = theme.hues.red;
    context.globalAlpha = 0.55;
    for (let i = 0; hits[i] >= 0; i += 2) fillCell([hits[i], hits[i + 1]]);

    const [tried, best] = [row("tried.handles", false), row("best.handles")];
    for (let at = 0; Number.isFinite(tried[at]); at += 2 * design.points) {
      const curve = bezier(tried.subarray(at, at + 2 * design.points));
      context.globalAlpha = 0.4;
      stroke(curve, theme.hues.grey, 1.4);
      context.globalAlpha = 0.9;
      stroke(curve, theme.hues.red, 2.4, [], inWall);
    }
    context.globalAlpha = 1;
    stroke(design.shortest, theme.hues.green, 2.6, [7, 7]);
    if (Number.isFinite(best[0])) {
      stroke(best, theme.hues.orange, 1.4, [2, 4]);
      // Handles glide, but the curve jumps: one between two clear paths might cross a wall.
      const curve = bezier(row("best.handles", false));
      stroke(curve, theme.outline, 8);
      stroke(curve, theme.hues.blue, 5);
      for (let i = 2; i < best.length - 2; i += 2) {
        drawMarker(context, "square", ...place(best[i], best[i + 1]), 5, theme.hues.orange, theme);
      }
    }
    context.font = font(text * 1.1, 700);
    context.textAlign = "center";
    context.textBaseline = "middle";
    for (const [name, shape, hue, [x, y]] of /** @type {const} */ ([
      ["Start", "circle", "green", place(design.start[0], design.start[1])],
      ["Goal", "star", "gold", place(design.goal[0], design.goal[1])],
    ])) {
      drawMarker(context, shape, x, y, text * 0.62, theme.hues[hue], theme);
      const inside = Math.min(Math.max(x, text * 1.4), width - text * 1.4);
      haloText(context, name, inside, y + text * (y < text * 2.4 ? 1.4 : -1.4), theme.text, theme.paper);
    }
  },
};

/** A cell's size, and the map's corner. @param {{width: number, height: number}} room @param {Route} design */
function fit({ width, height }, design) {
  const size = Math.min((width - 8) / design.width, (height - 8) / design.height);
  return { size, left: (width - size * design.width) / 2, top: (height - size * design.height) / 2 };
}

/** @param {Parameters<Tool["begin"]>} pixel */
function cellAt(...[panel, design, x, y]) {
  const { size, left, top } = fit(panel.sheet, design);
  const cell = [Math.floor((x - left) / size), Math.floor((y - top) / size)];
  return cell[0] >= 0 && cell[1] >= 0 && cell[0] < design.width && cell[1] < design.height ? cell : null;
}

/** Only a click moves the start or the goal, and a drag does not. @param {string} name @returns {Tool} */
function mover(name) {
  return {
    label: `Set ${name}`, help: `Then click the map to move the ${name}`, instruction: `Click the map to move the ${name}.`,
    begin: (panel, design) => ({
      end(x, y, clicked) {
        const cell = clicked && cellAt(panel, design, x, y);
        return cell ? { [name]: cell } : null;
      },
    }),
  };
}

/** @type {(...pixel: Parameters<Tool["begin"]>) => Stroke | null} */
function paint(panel, design, x, y) {
  const first = cellAt(panel, design, x, y);
  if (!first) return null;
  const [cells, blocked] = [new Map([[`${first}`, first]]), !design.blocked[first[1] * design.width + first[0]]];
  return {
    cells, blocked,
    move(x, y, dx, dy) {
      for (let steps = Math.ceil(Math.hypot(dx, dy) * 2), i = 0; i < steps; i++) {
        const cell = cellAt(panel, design, x - (dx * i) / steps, y - (dy * i) / steps);
        if (cell) cells.set(`${cell}`, cell);
      }
    },
    end: () => ({ cells: [...cells.values()], blocked }),
  };
}

/** @param {Route} design @param {Theme} theme */
function mapOf(design, theme) {
  let drawn = maps.get(design);
  if (drawn?.theme !== theme) {
    const image = new ImageData(design.width, design.height);
    const colours = [[...theme.best, 255], [...theme.contour, 255]];
    design.blocked.forEach((blocked, cell) => image.data.set(colours[blocked], 4 * cell));
    maps.set(design, (drawn = { theme, canvas: toCanvas(image) }));
  }
  return drawn.canvas;
}

/** Points along the curve, by de Casteljau's rule. @param {Float32Array} handles */
function bezier(handles) {
  const curve = new Float32Array(2 * (SAMPLES + 1));
  const between = new Float32Array(handles.length);
  for (let sample = 0; sample <= SAMPLES; sample++) {
    between.set(handles);
    for (let count = handles.length - 2; count > 0; count -= 2) {
      for (let i = 0; i < count; i++) between[i] += ((between[i + 2] - between[i]) * sample) / SAMPLES;
    }
    curve.set(between.subarray(0, 2), 2 * sample);
  }
  return curve;
}
