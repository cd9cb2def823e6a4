/** Constraints on the ground: a wash over what is infeasible, and a named outline round each. */
import { haloText } from "./dom.js";
import { clamp } from "./numbers.js";
import { font, packed } from "./theme.js";
/** @import { Landscape, Limit, Tile, Window } from "./payload.js" */
/** @import { LegendEntry } from "./pictures.js" */
/** @import { Theme } from "./theme.js" */
/** @import { Rect } from "./viewport.js" */

/** Places on an outline, in shares of the window from its top left.
 * @typedef {{name: string, spots: [number, number][]}} Outline
 * @typedef {{across: ReturnType<typeof cells>, down: ReturnType<typeof cells>, size: number, points: number,
 *   reach: number, cellsInReach: number, broken: Uint8Array, ink: Uint8Array}} Layer */

const WASH = 0.3;
const SPOTS = 24; // a side: the rows and columns on which an outline's name may stand
const SQUARES = 5; // a side: outlines that share such a square are close
const ROOM_FOR_NAMES = 260; // pixels

/** Along one axis: the grid cells in view, each with its pixels, and each pixel's share of its cell.
 * @param {Tile} tile @param {number} from @param {number} to @param {number} pixels */
function cells({ side, limitPoints }, from, to, pixels) {
  const last = limitPoints - 1;
  /** @type {{cell: number, start: number, end: number}[]} */
  const spans = [];
  const share = new Float32Array(pixels);
  for (let pixel = 0; pixel < pixels; pixel++) {
    const at = clamp(((from + ((to - from) * (pixel + 0.5)) / pixels) / side + 0.5) * last, 0, last);
    const cell = Math.min(Math.floor(at), last - 1);
    if (spans.at(-1)?.cell === cell) spans[spans.length - 1].end++;
    else spans.push({ cell, start: pixel, end: pixel + 1 });
    share[pixel] = at - cell;
  }
  return { spans, share };
}

/** A share of the way from one pixel to another, in 256ths.
 * @param {number} from @param {number} to @param {number} share */
function blend(from, to, share) {
  const outer = (Math.imul(from & 0xff00ff, 256 - share) + Math.imul(to & 0xff00ff, share)) >> 8;
  const green = ((from & 0xff00) * (256 - share) + (to & 0xff00) * share) >> 8;
  return (255 << 24) | (outer & 0xff00ff) | (green & 0xff00);
}

/** @param {Float32Array} margins @param {number} points A side. @param {number} x In cells. @param {number} y */
function marginAt(margins, points, x, y) {
  const [column, row] = [clamp(Math.floor(x), 0, points - 2), clamp(Math.floor(y), 0, points - 2)];
  const along = (/** @type {number} */ k) => margins[k] + (x - column) * (margins[k + 1] - margins[k]);
  const below = along(row * points + column);
  return below + (y - row) * (along((row + 1) * points + column) - below);
}

/** Paints a tile's constraints over its contours. Margins are interpolated in straight lines,
 * because a curve through a step would cross zero where nothing is broken.
 * @param {ImageData} image @param {Tile} tile @param {Window} view @param {Theme} theme
 * @returns {Outline[]} */
export function paintLimits({ data, width: size }, tile, view, theme) {
  if (!tile.limits.length) return [];
  const [x, y, half] = [view.x - tile.x, view.y - tile.y, view.side / 2];
  const [across, down] = [cells(tile, x - half, x + half, size), cells(tile, y + half, y - half, size)];
  const reach = Math.max(1.2, size / 380); // half a line's width, in pixels
  const cellsInReach = (reach * (tile.limitPoints - 1) * view.side) / (tile.side * size);
  const [broken, ink] = [new Uint8Array(size * size), new Uint8Array(size * size)];
  const layer = { across, down, size, points: tile.limitPoints, reach, cellsInReach, broken, ink };
  const outlines = tile.limits.map((limit) => ({ name: limit.name, spots: trace(limit, layer) }));

  const pixels = new Int32Array(data.buffer);
  const [wash, line, depth] = [packed(theme.infeasible), packed(theme.limit), Math.round(256 * WASH)];
  for (let k = 0; k < pixels.length; k++) {
    if (broken[k]) pixels[k] = blend(pixels[k], wash, depth);
    if (ink[k]) pixels[k] = blend(pixels[k], line, ink[k]);
  }
  return bestSpotsFirst(outlines);
}

/** Adds one constraint to a layer, and returns spots on its outline. Only the few cells that the
 * outline may touch are worked out pixel by pixel, which keeps a moving camera smooth.
 * @param {Limit} limit @param {Layer} layer */
function trace({ equal, margins }, { across, down, size, points, reach, cellsInReach, broken, ink }) {
  /** @type {[number, number][]} */
  const spots = [];
  const spacing = Math.ceil(size / SPOTS);
  for (const { cell: row, start: top, end: bottom } of down.spans) {
    for (const { cell: column, start: left, end: right } of across.spans) {
      const node = row * points + column;
      const a = margins[node];
      const b = margins[node + 1];
      const c = margins[node + points];
      const d = margins[node + points + 1];
      const low = Math.min(a, b, c, d);
      const high = Math.max(a, b, c, d);
      const clearance = 1.5 * cellsInReach * (high - low);
      if (low > clearance || Number.isNaN(low)) continue;
      if (high < -clearance) {
        for (let j = top; j < bottom && !equal; j++) {
          for (let k = j * size + left; k < j * size + right; k++) broken[k] = 1;
        }
        continue;
      }
      for (let j = top; j < bottom; j++) {
        const t = down.share[j];
        const dx = b - a + t * (a - b - c + d);
        for (let i = left, k = j * size + left; i < right; i++, k++) {
          const s = across.share[i];
          const margin = a + t * (c - a) + s * dx;
          if (margin < 0 && !equal) broken[k] = 1;
          const dy = c - a + s * (a - b - c + d);
          const slope = Math.sqrt(dx * dx + dy * dy);
          const strength = Math.min(1, reach * (1 - Math.abs(margin) / (slope * cellsInReach)));
          if (!(strength > 0)) continue;
          // A margin may come close to 0 without crossing it, so the line's far side is looked at.
          const towards = (-Math.sign(margin) * cellsInReach) / slope;
          if (margin * marginAt(margins, points, column + s + towards * dx, row + t + towards * dy) > 0) continue;
          ink[k] = Math.max(ink[k], 255 * strength);
          if (strength > 0.6 && !(i % spacing && j % spacing)) spots.push([i / size, j / size]);
        }
      }
    }
  }
  return spots;
}

/** The named outlines. A name is best near the rim, where the population seldom is, and clear of
 * other outlines, which it could be taken to name. @param {Outline[]} outlines */
function bestSpotsFirst(outlines) {
  const squareOf = (/** @type {number[]} */ [u, v]) => Math.floor(v * SQUARES) * SQUARES + Math.floor(u * SQUARES);
  const crossing = new Uint8Array(SQUARES * SQUARES);
  for (const { spots } of outlines) new Set(spots.map(squareOf)).forEach((square) => crossing[square]++);
  const fault = (/** @type {number[]} */ spot) =>
    crossing[squareOf(spot)] + Math.abs(Math.max(Math.abs(spot[0] - 0.5), Math.abs(spot[1] - 0.5)) - 0.38);
  const named = outlines.filter(({ name }) => name);
  for (const { spots } of named) spots.sort((a, b) => fault(a) - fault(b));
  return named;
}

/** Each outline's name, at the first of its spots that no other name covers.
 * @param {CanvasRenderingContext2D} context @param {Rect} rect @param {Outline[]} outlines
 * @param {Theme} theme @param {number} text Its size. */
export function nameOutlines(context, rect, outlines, theme, text) {
  if (rect.width < ROOM_FOR_NAMES) return;
  context.font = font(text, 600);
  context.textAlign = "center";
  context.textBaseline = "middle";
  /** @type {{x: number, y: number, half: number}[]} */
  const taken = [];
  for (const { name, spots } of outlines) {
    const words = name.length > 24 ? `${name.slice(0, 23)}…` : name;
    const half = context.measureText(words).width / 2 + 4;
    const spot = spots
      .map(([u, v]) => ({ x: clamp(u * rect.width, half, rect.width - half), y: clamp(v * rect.height, text, rect.height - text), half }))
      .find(({ x, y }) => taken.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > 1.3 * text));
    if (!spot) continue;
    taken.push(spot);
    haloText(context, words, rect.x + spot.x, rect.y + spot.y, `rgb(${theme.limit})`, theme.paper);
  }
}

/** The same for a function of one variable. @param {CanvasRenderingContext2D} context
 * @param {Rect} rect @param {Limit[]} limits @param {Theme} theme @returns {Outline[]} */
export function drawProfileLimits(context, { x, y, width, height }, limits, theme) {
  const [wash, lines] = [new Path2D(), new Path2D()];
  const outlines = limits.map(({ name, equal, margins }) => {
    const step = width / (margins.length - 1);
    /** @type {[number, number][]} */
    const spots = [];
    for (let i = 1, from = 0; i <= margins.length; i++) {
      const ends = i === margins.length;
      if (!ends && margins[i] < 0 === margins[i - 1] < 0) continue;
      const to = ends ? width : (i - 0.5) * step;
      if (margins[i - 1] < 0 && !equal) wash.rect(x + from, y, to - from, height);
      from = to;
      if (ends || Number.isNaN(margins[i] + margins[i - 1])) continue;
      lines.rect(x + to - 1, y, 2, height);
      spots.push([to / width, 0.12], [to / width, 0.2]);
    }
    return { name, spots };
  });
  context.fillStyle = `rgba(${theme.infeasible},${WASH})`;
  context.fill(wash);
  context.fillStyle = `rgb(${theme.limit})`;
  context.fill(lines);
  return outlines.filter(({ name }) => name);
}

/** @param {Landscape} landscape @param {Theme} theme @returns {LegendEntry[]} */
export function limitsLegend({ tiles, limits }, theme) {
  const shown = [...limits, ...tiles.flatMap((tile) => tile.limits)];
  const look = { hue: `rgb(${theme.limit})`, size: 1 };
  return [
    ...(shown.some(({ equal }) => !equal) ? [{ label: "infeasible ground", shape: "area", ...look }] : []),
    ...(shown.some(({ equal }) => equal) ? [{ label: "equality constraint", shape: "line", ...look }] : []),
  ];
}
