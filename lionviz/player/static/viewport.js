/** A window onto a landscape: its camera, and the picture of the ground, kept while both hold still. */
import { WHOLE, towards } from "./camera.js";
import { element } from "./dom.js";
import { HistoryLayer } from "./history.js";
import { drawProfileLimits, paintLimits } from "./limits.js";
import { Surface } from "./surface.js";
import { levelsFor, paint, resample, tileFor, toCanvas } from "./terrain.js";
/** @import { Landscape, Tile, Window } from "./payload.js" */
/** @import { Angles } from "./surface.js" */
/** @import { Theme } from "./theme.js" */

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Rect
 * @typedef {(u: number, v: number, height?: number) => [number, number]} Place
 */

const SAVED_PIXELS = 2400;
const SHARP_PIXELS = 900;
const MOVING_PIXELS = 280;

/** The last result of a costly step, made again only when what it depends on changes. @template T */
class Memo {
  /** @type {unknown[]} */
  inputs = [];
  /** @type {T | undefined} */
  value;

  /** @param {unknown[]} inputs @param {() => T} make */
  get(inputs, make) {
    if (this.value === undefined || inputs.some((input, i) => input !== this.inputs[i])) {
      this.value = make();
      this.inputs = inputs;
    }
    return this.value;
  }
}

export class Viewport {
  view = WHOLE;
  moving = false;
  canvas = element("canvas");
  history = new HistoryLayer();
  /** @type {Memo<HTMLCanvasElement>} */
  ground = new Memo();
  /** @type {Memo<Surface>} */
  surface = new Memo();
  /** The named constraints in the ground last painted. @type {import("./limits.js").Outline[]} */
  outlines = [];

  /** @param {Window} goal @param {number} share */
  glide(goal, share) {
    this.view = towards(this.view, goal, share);
    this.moving = this.view !== goal;
  }

  /** @param {Tile} tile @param {Float32Array} field @param {number} size @param {Theme} theme */
  painted(tile, field, size, theme) {
    const image = paint(field, size, levelsFor(tile, this.view), theme);
    this.outlines = paintLimits(image, tile, this.view, theme);
    return image;
  }

  /** Draws the contours, and returns the map from shares of the window to pixels.
   * @param {CanvasRenderingContext2D} context @param {Rect} rect @param {Landscape} landscape
   * @param {Theme} theme @returns {Place} */
  drawFlat(context, rect, landscape, theme) {
    /** @type {Place} */
    const place = (u, v) => [rect.x + u * rect.width, rect.y + (1 - v) * rect.height];
    if (landscape.profile) {
      drawProfile(context, rect, landscape.profile, theme);
      this.outlines = drawProfileLimits(context, rect, landscape.limits, theme);
      return place;
    }
    const { view } = this;
    const tile = tileFor(landscape.tiles, view);
    const size = pixels(context, rect.width, this.moving);
    const ground = this.ground.get([tile.key, view.x, view.y, view.side, size, theme, "flat"], () =>
      toCanvas(this.painted(tile, resample(tile, view, size), size, theme), this.canvas),
    );
    context.drawImage(ground, rect.x, rect.y, rect.width, rect.height);
    return place;
  }

  /** As `drawFlat`, in 3-D. @param {CanvasRenderingContext2D} context @param {Rect} rect
   * @param {Landscape} landscape @param {Theme} theme
   * @param {{angles: Angles, turning: boolean, maximize: boolean}} options @returns {Place} */
  drawSurface(context, rect, landscape, theme, { angles, turning, maximize }) {
    const { view } = this;
    const tile = tileFor(landscape.tiles, view);
    const size = this.moving ? 160 : pixels(context, rect.width, false);
    const surface = this.surface.get([tile.key, view.x, view.y, view.side, size, theme], () => {
      const field = resample(tile, view, size);
      return new Surface(field, this.painted(tile, field, size, theme), size, maximize, tile.smoothed);
    });
    // At rest it is drawn large and scaled down, which smooths its skyline.
    const width = pixels(context, rect.width * 1.6, this.moving || turning);
    const height = Math.round((width * rect.height) / rect.width);
    const ground = this.ground.get([surface, angles, width, height], () =>
      toCanvas(surface.render(angles, width, height, theme.wall), this.canvas),
    );
    context.drawImage(ground, rect.x, rect.y, rect.width, rect.height);
    const project = surface.projection(angles, rect.width / rect.height);
    return (u, v, level) => {
      const [x, y] = project(u, v, level);
      return [rect.x + x * rect.width, rect.y + y * rect.height];
    };
  }
}

/** A canvas that is sharper than the screen is for a saved picture, where time does not matter.
 * @param {CanvasRenderingContext2D} context @param {number} width @param {boolean} moving */
function pixels(context, width, moving) {
  const ratio = context.getTransform().a;
  const most = moving ? MOVING_PIXELS : ratio > window.devicePixelRatio + 0.01 ? SAVED_PIXELS : SHARP_PIXELS;
  return Math.round(Math.min(width * ratio, most));
}

/** A function of one variable, as a hill in outline. @param {CanvasRenderingContext2D} context
 * @param {Rect} rect @param {Float32Array} profile @param {Theme} theme */
function drawProfile(context, { x, y, width, height }, profile, theme) {
  const step = width / (profile.length - 1);
  const [line, ground] = [new Path2D(), new Path2D()];
  context.fillStyle = `rgb(${theme.best})`;
  context.fillRect(x, y, width, height);
  context.fillStyle = `rgb(${theme.undefinedArea})`;
  profile.forEach((level, i) => {
    const [left, top] = [x + i * step, y + (1 - level) * height];
    if (Number.isNaN(level)) context.fillRect(left, y, step + 0.5, height);
    else if (Number.isFinite(profile[i - 1])) line.lineTo(left, top);
    else line.moveTo(left, top);
    ground.lineTo(left, Number.isNaN(level) ? y + height : top);
  });
  ground.lineTo(x + width, y + height);
  ground.lineTo(x, y + height);
  context.fillStyle = `rgb(${theme.middle})`;
  context.fill(ground);
  context.strokeStyle = `rgb(${theme.contour})`;
  context.lineWidth = 2;
  context.stroke(line);
}
