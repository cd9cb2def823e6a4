/** A run as its population on the landscape, with a magnifier or an overview beside it. */
import { coordinate, drawAxes, drawEdgeNames, hasLongNames, zoomText } from "./axes.js";
import { WHOLE, inside, sharesOf } from "./camera.js";
import { clearCorner, markers } from "./corner.js";
import { element, haloText, setAttribute, setText } from "./dom.js";
import { watchGestures } from "./gestures.js";
import { lastMove, moveLines, pick } from "./individual.js";
import { nameOutlines } from "./limits.js";
import { clamp, short } from "./numbers.js";
import { Panel } from "./panel.js";
import { drawAt, drawMove, drawScene } from "./scene.js";
import { drawSeeds } from "./seeds.js";
import { tileFor, valueWords } from "./terrain.js";
import { font } from "./theme.js";
import { Viewport } from "./viewport.js";
/** @import { Window } from "./payload.js" */
/** @import { Player } from "./player.js" */
/** @import { Easel, Moment } from "./scene.js" */
/** @import { Rect } from "./viewport.js" */

const MAGNIFY_BELOW = 1 / 5.5; // a population that fills less than this share of the view gets a magnifier
const CORNER_STAYS_MS = 1000; // while it plays, so that the inset does not jump about

export class LandscapePanel extends Panel {
  main = new Viewport();
  inset = new Viewport();
  /** @type {Rect} */
  rect = { x: 0, y: 0, width: 1, height: 1 };
  /** The pointer, in shares of the window. @type {[number, number] | null} */
  hover = null;
  /** @type {import("./corner.js").Corner | null} */
  corner = null;
  cornerSince = -Infinity;
  /** The individual being followed. @type {{run: string, id: number} | null} */
  chosen = null;
  /** The pictures last drawn, the topmost last. @type {{easel: Easel, rect: Rect}[]} */
  drawn = [];
  shownFrame = -1;

  /** @param {Player} player @param {number} index */
  constructor(player, index) {
    super(player, index, "The population on the function's contours");
    this.card = element("p", "lv-individual");
    this.sheet.root.append(this.card);
    watchGestures(this);
  }

  get landscape() {
    return this.player.payload.landscapes[this.run.landscape];
  }

  get in3d() {
    return this.player.switches.surface && !this.landscape.profile;
  }

  /** Returns whether a camera is still on its way.
   * @param {Moment} moment @param {number} calls @param {number} glide Share of the way to move. */
  draw(moment, calls, glide) {
    const { player, run, main } = this;
    this.writeHeading(moment, calls);
    const context = this.sheet.begin();
    if (!context) return false;
    const [x, y, side] = run.frames.shot.subarray(3 * moment.frame, 3 * moment.frame + 3);
    const shot = side ? { x, y, side } : WHOLE;
    const runKey = player.payload.problem.key + run.key;
    if (this.chosen?.run !== runKey) this.chosen = null;
    const move = this.chosen && lastMove(run, moment.frame, this.chosen.id);
    const own = move && player.zoom.side < 1 ? inside(move.at[0], move.at[1], player.zoom.side) : player.zoom;
    [this.drawn, this.shownFrame] = [[], moment.frame];
    main.glide(player.switches.follow && !player.payload.allSeeds ? shot : own, player.dragging ? 1 : glide);
    main.moving ||= player.dragging && !this.in3d;

    const { theme, scale, payload: { wall, allSeeds } } = player;
    const text = (this.sheet.height < 330 * scale ? 13 : 15) * scale;
    const rect = (this.rect = this.frame(text));
    const radius = clamp(rect.height / 72, wall ? 3.4 : 4.6, 7.2 * scale);
    const place = this.in3d
      ? main.drawSurface(context, rect, this.landscape, theme, {
          angles: player.angles, turning: player.dragging, maximize: player.payload.problem.maximize,
        })
      : main.drawFlat(context, rect, this.landscape, theme);
    const easel = { context, theme, radius, view: main.view, place };
    if (this.in3d) drawEdgeNames(easel, this.landscape.axes, place, text);
    else if (!wall) drawAxes(easel, rect, this.landscape.axes, text);
    if (!this.in3d && !wall) nameOutlines(context, rect, main.outlines, theme, text);
    this.inset.moving = false;
    setAttribute(this.root, "data-zoom", short(1 / main.view.side));
    if (allSeeds && run.seeds) {
      this.drawOptima(easel);
      drawSeeds(easel, run.seeds, calls);
      return main.moving;
    }
    if (player.switches.history) main.history.draw(easel, rect, run, calls);
    this.drawPopulation(easel, rect, moment, player.switches.trails);
    // A wall is for comparing sizes, which a magnifier would hide.
    if (wall) return main.moving;

    if (!this.in3d && shot.side < main.view.side * MAGNIFY_BELOW && !player.switches.follow) {
      this.inset.glide(shot, glide);
      this.drawMagnifier(easel, moment, calls, shot, text);
    } else if (main.view.side < 0.5) {
      this.drawOverview(easel, text);
    } else {
      this.inset.view = shot;
    }
    this.drawSmoothingNote(easel, text);
    if (this.chosen) {
      const lines = move ? moveLines(move, this.landscape, player.payload.problem) : ["That one is not alive now"];
      setText(this.card, lines.join("\n"));
    } else {
      setText(this.card, "");
      this.drawReadout(easel, text);
    }
    return main.moving || this.inset.moving;
  }

  /** The landscape's place on the canvas: a square, with room for its scales. @param {number} text */
  frame(text) {
    const { width, height } = this.sheet;
    if (this.in3d || this.player.payload.wall) return { x: 0, y: 0, width, height };
    const names = hasLongNames(this.landscape.axes) ? 1.2 : 0;
    const [left, edge, bottom] = [Math.round(text * (2.8 + names)), 7, Math.round(text * (1.6 + names))];
    const [across, down] = [width - left - edge, height - edge - bottom];
    if (this.landscape.profile) return { x: left, y: edge, width: across, height: down };
    const side = Math.max(10, Math.min(across, down));
    return { x: left + Math.floor((across - side) / 2), y: edge, width: side, height: side };
  }

  /** Follows the individual at a pixel, or none. @param {number} left @param {number} top */
  choose(left, top) {
    const { player, run } = this;
    const under = this.drawn.findLast(
      ({ rect }, i) => !i || (left > rect.x && left < rect.x + rect.width && top > rect.y && top < rect.y + rect.height),
    );
    if (!under || this.shownFrame < 0) return;
    const { place, view } = under.easel;
    const id = pick(run, this.shownFrame, (x, y) => {
      const spot = place(...sharesOf(view, x, y));
      return Math.hypot(spot[0] - left, spot[1] - top);
    });
    this.chosen = id === null ? null : { run: player.payload.problem.key + run.key, id };
    player.redraw();
  }

  /** @param {Easel} easel */
  drawOptima(easel) {
    const { optima } = this.landscape;
    for (let i = 0; i < optima.length; i += 2) {
      drawAt(easel, "optimum", optima[i], optima[i + 1], 1.15, easel.theme.hues.red);
    }
  }

  /** @param {Easel} easel @param {Rect} rect @param {Moment} moment @param {boolean} trails */
  drawPopulation(easel, rect, moment, trails) {
    this.drawn.push({ easel, rect });
    this.drawOptima(easel);
    drawScene(easel, this.run, moment, trails);
    const move = this.chosen && lastMove(this.run, moment.frame, this.chosen.id);
    if (move) drawMove(easel, move, move.frame === moment.frame ? moment.progress : 1);
  }

  /** A square in a corner with the inset's landscape drawn in it, or null if it would hide a marker.
   * @param {Easel} easel @param {number} share */
  openInset({ context, theme, view }, share) {
    const { clock: { playing }, hurried } = this.player;
    if (!playing || performance.now() - this.cornerSince > CORNER_STAYS_MS || (this.corner?.share ?? 0) > share) {
      const before = JSON.stringify(this.corner);
      this.corner = clearCorner(markers(this.run, this.shownFrame, this.landscape, view, hurried), share, this.corner);
      if (JSON.stringify(this.corner) !== before) this.cornerSince = performance.now();
    }
    if (!this.corner) return null;
    const { x, y, width, height } = this.rect;
    const { left, top } = this.corner;
    const side = Math.round(Math.min(width, height) * this.corner.share);
    const rect = { x: left ? x + 6 : x + width - side - 6, y: top ? y + 6 : y + height - side - 6, width: side, height: side };
    const place = this.inset.drawFlat(context, rect, this.landscape, theme);
    context.strokeStyle = theme.text;
    context.lineWidth = 1.5;
    context.strokeRect(rect.x, rect.y, side, side);
    return { rect, place, left, top };
  }

  /** @param {Easel} easel @param {Moment} moment @param {number} calls @param {Window} shot
   * @param {number} text */
  drawMagnifier(easel, moment, calls, shot, text) {
    const { context, view } = easel;
    const opened = this.openInset(easel, 0.38);
    if (!opened) return;
    const { rect, place, left, top } = opened;
    const [u, v] = sharesOf(view, shot.x, shot.y);
    if (Math.max(Math.abs(u - 0.5), Math.abs(v - 0.5)) <= 0.5) {
      const [x, y] = easel.place(u, v);
      const corner = [rect.x + (left ? rect.width : 0), rect.y + (top ? rect.height : 0)];
      const share = Math.max(0, 1 - (3 * easel.radius) / Math.hypot(x - corner[0], y - corner[1]));
      context.beginPath();
      context.moveTo(corner[0], corner[1]);
      context.lineTo(corner[0] + (x - corner[0]) * share, corner[1] + (y - corner[1]) * share);
      context.lineWidth = 1;
      context.stroke();
    }
    context.save();
    context.beginPath();
    context.rect(rect.x, rect.y, rect.width, rect.height);
    context.clip();
    const near = { ...easel, view: this.inset.view, place, radius: easel.radius * 0.8 };
    if (this.player.switches.history) this.inset.history.draw(near, rect, this.run, calls);
    this.drawPopulation(near, rect, moment, false);
    context.restore();
    label(easel, zoomText(this.inset.view), opened, text);
  }

  /** The whole box, small, with the camera's place in it. @param {Easel} easel @param {number} text */
  drawOverview(easel, text) {
    const { context, theme, view } = easel;
    this.inset.view = WHOLE;
    const opened = this.openInset(easel, 0.21);
    if (!opened) return;
    const { rect, place } = opened;
    const [x, y] = place(view.x, view.y);
    const side = Math.max(6, view.side * rect.width);
    context.strokeStyle = theme.hues.red;
    context.lineWidth = 2;
    context.strokeRect(x - side / 2, y - side / 2, side, side);
    label(easel, zoomText(view), opened, text);
  }

  /** Says that ripples are left out, in the corner that the inset leaves free.
   * @param {Easel} easel @param {number} text */
  drawSmoothingNote({ context, theme, view }, text) {
    const { tiles } = this.landscape;
    if (!tiles.length || !tileFor(tiles, view).smoothed) return;
    const { x, y, width } = this.rect;
    const onRight = this.corner?.left && this.corner.top;
    context.font = font(text, 600);
    context.textAlign = onRight ? "right" : "left";
    context.textBaseline = "top";
    const words = width < text * 29 ? "Ripples smoothed" : "Ripples smoothed: zoom in for them";
    haloText(context, words, onRight ? x + width - 8 : x + 8, y + 6, theme.text, theme.paper);
  }

  /** The position and value under the pointer. @param {Easel} easel @param {number} text */
  drawReadout({ context, theme, view }, text) {
    const { axes, tiles } = this.landscape;
    if (!this.hover || this.in3d || !tiles.length) return;
    const unit = [view.x + (this.hover[0] - 0.5) * view.side, view.y + (this.hover[1] - 0.5) * view.side];
    const digits = 3 + Math.round(-Math.log10(view.side));
    const [x, y] = unit.map((share, i) => short(coordinate(axes[i], share), digits));
    const value = valueWords(tileFor(tiles, view), unit[0], unit[1], this.player.payload.problem.maximize);
    context.font = font(text, 600);
    context.textAlign = "left";
    context.textBaseline = "bottom";
    const [left, bottom] = [this.rect.x + 8, this.rect.y + this.rect.height - 6];
    haloText(context, `${value} (${x}, ${y})`, left, bottom, theme.text, theme.paper);
  }
}

/** Words on an inset's inner side. @param {Easel} easel @param {string} words
 * @param {{rect: Rect, left: boolean, top: boolean}} inset @param {number} text */
function label({ context, theme }, words, { rect, left, top }, text) {
  context.font = font(text, 600);
  context.textAlign = left ? "left" : "right";
  context.textBaseline = top ? "top" : "bottom";
  haloText(context, words, rect.x + (left ? 0 : rect.width), top ? rect.y + rect.height + 4 : rect.y - 3, theme.text, theme.paper);
}
