/** The landscape in 3-D: each column of the screen walks the ground from front to back. */
import { clamp } from "./numbers.js";
import { packed } from "./theme.js";

/** @typedef {{turn: number, tilt: number}} Angles */

const RELIEF = 0.42; // the height of the tallest peak, in sides of the box
// No view from above reaches the bottom of a funnel in a plain. Such ground is drawn as a sheet
// without sides, taller and from lower down, so that the funnel hangs in view under it.
const SHEET_RELIEF = 0.75;
const UNDERSIDE = [104, 130, 162]; // stands out from both themes' paper
const PLAIN_ABOVE = 0.75; // of the heights' range; half of the ground lies higher

export class Surface {
  /** `field` and `texture` are squares of `size` pixels, top row first.
   * @param {Float32Array} field @param {ImageData} texture @param {number} size
   * @param {boolean} maximize @param {boolean} [smoothed] Whether the field leaves ripples out. */
  constructor(field, texture, size, maximize, smoothed = false) {
    let [low, high] = [Infinity, -Infinity];
    for (const height of field) {
      if (height < low) low = height;
      if (height > high) high = height;
    }
    this.size = size;
    const plain = low + PLAIN_ABOVE * (high - low);
    this.sheet = smoothed && !maximize && field.filter((height) => height > plain).length > field.length / 2;
    const relief = this.sheet ? SHEET_RELIEF : RELIEF;
    this.heights = field.map((height) => {
      const share = high > low ? (height - low) / (high - low) : 0.5;
      return Number.isNaN(height) ? 0 : relief * (maximize ? 1 - share : share);
    });
    this.colours = shaded(texture, this.heights, size);
  }

  /** Positions are shares of the window, from its bottom left. @param {number} u @param {number} v */
  heightAt(u, v) {
    const { heights, size } = this;
    const [x, y] = [clamp(u, 0, 1) * (size - 1.001), clamp(1 - v, 0, 1) * (size - 1.001)];
    const [s, t, k] = [x % 1, y % 1, (y | 0) * size + (x | 0)];
    const upper = heights[k] + s * (heights[k + 1] - heights[k]);
    return upper + t * (heights[k + size] + s * (heights[k + size + 1] - heights[k + size]) - upper);
  }

  /** The map from a place on the ground to shares of the picture, from its top left.
   * @param {Angles} angles @param {number} aspect The picture's width over its height.
   * @returns {(u: number, v: number, height?: number) => [number, number]} */
  projection(angles, aspect) {
    const { cos, sin, rise, lift, scale, middle } = geometry(angles, aspect, this.sheet);
    return (u, v, given) => {
      // A sheet has no foot, so a label that would stand there goes just under its rim.
      const height = given === undefined ? this.heightAt(u, v) : this.sheet ? this.heightAt(u, v) - 0.03 : given;
      return [
        0.5 + (((u - 0.5) * cos - (v - 0.5) * sin) * scale) / aspect,
        middle - (((u - 0.5) * sin + (v - 0.5) * cos) * rise + height * lift) * scale,
      ];
    };
  }

  /** @param {Angles} angles @param {number} width @param {number} height @param {number[]} side */
  render(angles, width, height, side) {
    const { cos, sin, rise, lift, scale, middle } = geometry(angles, width / height, this.sheet);
    const { heights, colours, size, sheet } = this;
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const [wall, shadow] = [packed(side), packed(UNDERSIDE)];
    const [unit, last] = [scale * height, size - 1.001];
    for (let column = 0; column < width; column++) {
      const across = (column + 0.5 - width / 2) / unit;
      let [horizon, hem] = [-1, height]; // the highest and lowest rows that are drawn
      for (let depth = -0.71; depth < 0.71; depth += 0.8 / unit) {
        const x = (0.5 + across * cos + depth * sin) * last;
        const y = (0.5 + across * sin - depth * cos) * last;
        if (x < 0 || x > last || y < 0 || y > last) continue;
        const k = (y | 0) * size + (x | 0);
        const s = x - (x | 0);
        const upper = heights[k] + s * (heights[k + 1] - heights[k]);
        const lower = heights[k + size] + s * (heights[k + size + 1] - heights[k + size]);
        const floor = middle * height - depth * rise * unit;
        const top = Math.max(0, (floor - (upper + (y - (y | 0)) * (lower - upper)) * lift * unit) | 0);
        const colour = horizon < 0 ? wall : colours[k];
        if (horizon < 0) horizon = hem = Math.min(height, (sheet ? top : floor | 0) + 3);
        while (horizon > top) pixels[--horizon * width + column] = colour;
        while (hem < top && hem < height) pixels[hem++ * width + column] = underside(colours[k], shadow);
      }
    }
    return image;
  }
}

/** Two pixels mixed evenly. @param {number} colour @param {number} shadow */
const underside = (colour, shadow) => (255 << 24) | (((colour & 0xfefefe) + (shadow & 0xfefefe)) >> 1);

/** @param {Angles} angles @param {number} aspect @param {boolean} sheet */
function geometry({ turn, tilt }, aspect, sheet) {
  // Squaring lowers the usual view, and still lets a drag reach the view from straight above.
  const angle = sheet ? tilt ** 2 / (Math.PI / 2) : tilt;
  const [rise, lift, relief] = [Math.sin(angle), Math.cos(angle), sheet ? SHEET_RELIEF : RELIEF];
  const scale = Math.min(aspect / Math.SQRT2, 0.96 / (Math.SQRT2 * rise + relief * lift));
  const middle = 0.5 + (relief * lift * scale) / 2;
  return { cos: Math.cos(turn), sin: Math.sin(turn), rise, lift, scale, middle };
}

/** The texture lit from one side. @param {ImageData} texture @param {Float32Array} heights
 * @param {number} size */
function shaded({ data }, heights, size) {
  const lit = new Uint8ClampedArray(data);
  for (let k = 0; k < heights.length - size; k++) {
    const dx = (heights[k % size < size - 1 ? k + 1 : k] - heights[k]) * size;
    const dy = (heights[k + size] - heights[k]) * size;
    const light = (0.7 + 0.55 * dx - 0.45 * dy) / Math.sqrt(1 + dx * dx + dy * dy) - 0.7;
    for (let channel = 4 * k; channel < 4 * k + 3; channel++) {
      lit[channel] = data[channel] * (1 + 0.22 * light) + 14 * light + 4;
    }
  }
  return new Uint32Array(lit.buffer);
}
