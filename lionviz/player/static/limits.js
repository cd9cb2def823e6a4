/** Constraints on the ground: a wash over what is infeasible, and a named outline round each. */
import { haloText } from "./dom.js";
import { clamp } from "./numbers.js";
import { font } from "./theme.js";
/** @import { Landscape, Limit, Tile, Window } from "./payload.js" */
/** @import { LegendEntry } from "./pictures.js" */
/** @import { Theme } from "./theme.js" */
/** @import { Rect } from "./viewport.js" */

/** Places on an outline, in shares of the window from its top left.
 * @typedef {{name: string, spots: [number, number][]}} Outline */

const WASH = 0.3;
const SPOTS = 24; // a side: the rows and columns on which an outline's name may stand
const SQUARES = 5; // a side: outlines that share such a square are close
const ROOM_FOR_NAMES = 260; // pixels

/** For each pixel along one axis, the grid cell that it is in and how far through that.
 * @param {Tile} tile @param {number} from @param {number} to @param {number} pixels */
function cells({ side, limitPoints }, from, to, pixels) {
  const last = limitPoints - 1;
  const [cell, share] = [new Int32Array(pixels), new Float32Array(pixels)];
  for (let pixel = 0; pixel < pixels; pixel++) {
    const at = clamp(((from + ((to - from) * (pixel + 0.5)) / pixels) / side + 0.5) * last, 0, last);
    cell[pixel] = Math.min(Math.floor(at), last - 1);
    share[pixel] = at - cell[pixel];
  }
  return { cell, share };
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
  const points = tile.limitPoints;
  const [broken, ink] = [new Uint8Array(size * size), new Float32Array(size * size)];
  const reach = Math.max(1.2, size / 380); // half a line's width, in pixels
  const cellsInReach = (reach * (points - 1) * view.side) / (tile.side * size);
  const [level, rise] = [new Float32Array(points), new Float32Array(points)];
  const spacing = Math.ceil(size / SPOTS);

  const outlines = tile.limits.map(({ name, equal, margins }) => {
    /** @type {[number, number][]} */
    const spots = [];
    for (let j = 0; j < size; j++) {
      for (let c = across.cell[0], k = down.cell[j] * points + c; c <= across.cell[size - 1] + 1; c++, k++) {
        rise[c] = margins[k + points] - margins[k];
        level[c] = margins[k] + down.share[j] * rise[c];
      }
      for (let i = 0, k = j * size; i < size; i++, k++) {
        const c = across.cell[i];
        const dx = level[c + 1] - level[c];
        const margin = level[c] + across.share[i] * dx;
        if (margin < 0 && !equal) broken[k] = 1;
        const dy = rise[c] + across.share[i] * (rise[c + 1] - rise[c]);
        const near = (dx * dx + dy * dy) * cellsInReach * cellsInReach;
        if (!(margin * margin < near)) continue;
        // A margin may come close to 0 without crossing it, so the line's far side is looked at.
        const towards = (-Math.sign(margin) * cellsInReach) / Math.hypot(dx, dy);
        const beyond = marginAt(margins, points, c + across.share[i] + towards * dx, down.cell[j] + down.share[j] + towards * dy);
        if (beyond * margin > 0) continue;
        const strength = Math.min(1, reach * (1 - Math.abs(margin) / Math.sqrt(near)));
        if (strength > ink[k]) ink[k] = strength;
        if (strength > 0.6 && !(i % spacing && j % spacing)) spots.push([i / size, j / size]);
      }
    }
    return { name, spots };
  });

  const { infeasible: wash, limit: line } = theme;
  for (let k = 0; k < broken.length; k++) {
    if (!broken[k] && !ink[k]) continue;
    for (let channel = 0, at = 4 * k; channel < 3; channel++, at++) {
      const ground = data[at] + broken[k] * WASH * (wash[channel] - data[at]);
      data[at] = ground + ink[k] * (line[channel] - ground);
    }
  }
  return bestSpotsFirst(outlines);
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
