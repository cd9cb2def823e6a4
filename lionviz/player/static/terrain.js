/**
 * Contours drawn pixel by pixel from grids of heights. This takes a few milliseconds, so the
 * landscape stays sharp under a camera that moves in every frame.
 */
import { contextOf, element } from "./dom.js";
import { clamp, short } from "./numbers.js";
import { countUpTo } from "./payload.js";
import { mix, packed } from "./theme.js";
/** @import { Tile, Window } from "./payload.js" */
/** @import { Theme } from "./theme.js" */

/** The finest grid that covers the whole window. @param {Tile[]} tiles @param {Window} view */
export function tileFor(tiles, view) {
  let finest = tiles[0];
  for (const tile of tiles) {
    const offset = Math.max(Math.abs(tile.x - view.x), Math.abs(tile.y - view.y));
    const covers = offset <= (tile.side * 1.001 - view.side) / 2;
    if (covers && tile.side / tile.points < finest.side / finest.points) finest = tile;
  }
  return finest;
}

/** For each pixel along one axis, four grid indices and their Catmull-Rom weights.
 * @param {Tile} tile @param {number} from @param {number} to @param {number} pixels */
function stencil(tile, from, to, pixels) {
  const last = tile.points - 1;
  const [index, weight] = [new Int32Array(4 * pixels), new Float32Array(4 * pixels)];
  for (let pixel = 0; pixel < pixels; pixel++) {
    const at = clamp(((from + ((to - from) * (pixel + 0.5)) / pixels) / tile.side + 0.5) * last, 0, last);
    const cell = Math.min(Math.floor(at), last - 1);
    const t = at - cell;
    const k = 4 * pixel;
    weight[k] = 0.5 * t * (t * (2 - t) - 1);
    weight[k + 1] = 0.5 * (t * t * (3 * t - 5) + 2);
    weight[k + 2] = 0.5 * t * (t * (4 - 3 * t) + 1);
    weight[k + 3] = 0.5 * t * t * (t - 1);
    for (let j = 0; j < 4; j++) index[k + j] = clamp(cell - 1 + j, 0, last);
  }
  return { index, weight };
}

/** The window's heights on a square of pixels, top row first.
 * @param {Tile} tile @param {Window} view @param {number} size */
export function resample(tile, view, size) {
  const [x, y, half] = [view.x - tile.x, view.y - tile.y, view.side / 2];
  const { index: column, weight: across } = stencil(tile, x - half, x + half, size);
  const { index: row, weight: down } = stencil(tile, y + half, y - half, size);
  const { heights, points } = tile;
  const rows = new Float32Array(points * size);
  for (let r = row[4 * size - 4]; r <= row[3]; r++) {
    for (let i = 0, k = 0, from = r * points; i < size; i++, k += 4) {
      rows[r * size + i] =
        across[k] * heights[from + column[k]] + across[k + 1] * heights[from + column[k + 1]] +
        across[k + 2] * heights[from + column[k + 2]] + across[k + 3] * heights[from + column[k + 3]];
    }
  }
  const field = new Float32Array(size * size);
  for (let j = 0, k = 0; j < size; j++, k += 4) {
    const [a, b, c, d] = [row[k] * size, row[k + 1] * size, row[k + 2] * size, row[k + 3] * size];
    const [wa, wb, wc, wd] = [down[k], down[k + 1], down[k + 2], down[k + 3]];
    for (let i = 0; i < size; i++) {
      field[j * size + i] = wa * rows[a + i] + wb * rows[b + i] + wc * rows[c + i] + wd * rows[d + i];
    }
  }
  return field;
}

/** The objective's value at a position, as the grid has it.
 * @param {Tile} tile @param {number} x @param {number} y @param {boolean} maximize */
function read(tile, x, y, maximize) {
  const [height] = resample(tile, { x, y, side: 0 }, 1);
  return (maximize ? -1 : 1) * (tile.least + tile.scale * Math.sinh(Math.max(height, 0)));
}

/** That value, or false where the grid is smoothed and does not know it.
 * @param {Tile} tile @param {number} x @param {number} y @param {boolean} maximize */
export const valueAt = (tile, x, y, maximize) => !tile.smoothed && read(tile, x, y, maximize);

/** That value in words. A smoothed grid knows only roughly how far its ripples reach.
 * @param {Tile} tile @param {number} x @param {number} y @param {boolean} maximize */
export function valueWords(tile, x, y, maximize) {
  const value = short(read(tile, x, y, maximize));
  return tile.smoothed ? `${maximize ? "crests" : "troughs"} about ${value} near` : `value about ${value} at`;
}

const BANDS = 14;
const LEVEL_SAMPLES = 48; // a side

/** Contour levels at quantiles of the heights in view, closer together near the best ones, so that
 * a narrow valley shows at any zoom. @param {Tile} tile @param {Window} view */
export function levelsFor(tile, view) {
  const last = tile.points - 1;
  const nodes = (view.side / tile.side) * last;
  let heights;
  if (nodes < 12) {
    heights = resample(tile, view, LEVEL_SAMPLES);
  } else {
    // The grid's own values, because interpolation ripples beside a step.
    const node = (/** @type {number} */ offset, /** @type {number} */ i) =>
      clamp(Math.round((offset / tile.side + 0.5) * last + ((i + 0.5) / LEVEL_SAMPLES - 0.5) * nodes), 0, last);
    heights = Float32Array.from({ length: LEVEL_SAMPLES ** 2 }, (_, k) => {
      const row = node(view.y - tile.y, Math.floor(k / LEVEL_SAMPLES));
      return tile.heights[row * tile.points + node(view.x - tile.x, k % LEVEL_SAMPLES)];
    });
  }
  const sorted = heights.filter(Number.isFinite).sort();
  const levels = new Set();
  for (let band = 1; band < BANDS; band++) {
    // Halfway to the next larger height, so that no level runs along a plateau.
    const below = sorted[Math.floor((band / BANDS) ** 1.5 * sorted.length)];
    const above = sorted[countUpTo(sorted, below + 1e-5)];
    if (above !== undefined) levels.add((below + above) / 2);
  }
  return [...levels];
}

const SHADES = 8; // steps from a band's own colour to a contour line's

/** Filled bands with smooth lines between them; stripes where the function has no value.
 * @param {Float32Array} field @param {number} size @param {number[]} levels
 * @param {Theme} theme */
export function paint(field, size, levels, theme) {
  const edges = Float32Array.of(-Infinity, ...levels, Infinity);
  const colours = new Uint32Array((levels.length + 1) * SHADES);
  for (let band = 0; band <= levels.length; band++) {
    const t = levels.length ? (2 * band) / levels.length : 1;
    const fill = t < 1 ? mix(theme.best, theme.middle, t) : mix(theme.middle, theme.worst, t - 1);
    for (let shade = 0; shade < SHADES; shade++) {
      colours[band * SHADES + shade] = packed(mix(fill, theme.contour, (0.36 * shade) / SHADES));
    }
  }
  const stripes = [theme.undefinedArea, mix(theme.undefinedArea, theme.contour, 0.3)].map(packed);
  const image = new ImageData(size, size);
  const pixels = new Uint32Array(image.data.buffer);
  for (let j = 0, k = 0, band = 0; j < size; j++) {
    const below = j < size - 1 ? size : -size;
    for (let i = 0; i < size; i++, k++) {
      const height = field[k];
      if (Number.isNaN(height)) {
        pixels[k] = stripes[(i + j) % 10 < 2 ? 1 : 0];
        continue;
      }
      while (height > edges[band + 1]) band++;
      while (height < edges[band]) band--;
      const dx = field[i < size - 1 ? k + 1 : k - 1] - height;
      const dy = field[k + below] - height;
      const gap = Math.min(height - edges[band], edges[band + 1] - height);
      const slope = dx * dx + dy * dy;
      const shade = gap * gap < slope ? ((1 - gap / Math.sqrt(slope)) * (SHADES - 0.01)) | 0 : 0;
      pixels[k] = colours[band * SHADES + shade];
    }
  }
  return image;
}

/** @param {ImageData} image */
export function toCanvas(image, canvas = element("canvas")) {
  if (canvas.width !== image.width) canvas.width = image.width;
  if (canvas.height !== image.height) canvas.height = image.height;
  contextOf(canvas).putImageData(image, 0, 0);
  return canvas;
}
