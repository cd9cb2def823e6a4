/** The best value so far against objective calls, drawn up to the cursor. */
import { Sheet, element, haloText, setAttribute, setText } from "./dom.js";
import { clamp, ticks } from "./numbers.js";
import { bestAt, costlyPhases, countUpTo, milestones } from "./payload.js";
import { designScale, scaleFor } from "./scales.js";
import { drawMarker } from "./shapes.js";
import { font, phaseColour } from "./theme.js";
/** @import { Problem, Run } from "./payload.js" */
/** @import { Ghost } from "./ghosts.js" */

const ROOM_AHEAD = 1.2; // the axis grows with the run, and keeps this far ahead of it

export class Convergence {
  /** @type {import("./scales.js").Scale} */
  scale = { title: "", share: () => 0, least: 1, marks: () => [] };
  /** The part of the scale that is in view. */
  range = [0, 1];
  /** @type {Ghost[]} */
  ghosts = [];
  lastCall = 1;
  lastShown = 1;
  /** Pixels across for a count of calls, as last drawn. */
  x = (/** @type {number} */ calls) => calls;

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.title = element("h2", "lv-title");
    this.key = element("span", "lv-ghost-key");
    this.sheet = new Sheet("", "The best value so far against evaluations", () => player.redraw());
    const header = element("header", "", this.title, this.key);
    this.references = element("p", "lv-references");
    this.root = element("section", "lv-convergence", header, this.sheet.root, this.references);
    this.sheet.canvas.title = "Click to go to that moment. The strip's colours are the phases.";
    this.sheet.canvas.addEventListener("click", ({ offsetX }) => this.seekTo(offsetX));
  }

  /** Goes to the moment under the pointer, or to a flag near it. @param {number} pixel */
  seekTo(pixel) {
    const { player } = this;
    const run = player.payload.runs[player.focus];
    const gap = (/** @type {number} */ frame) => Math.abs(this.x(run.frames.nfev[frame]) - pixel);
    const [flag] = this.flags(run).filter((frame) => gap(frame) < 7).sort((a, b) => gap(a) - gap(b));
    const calls = clamp((pixel - this.x(0)) / (this.x(1) - this.x(0)), 1, this.lastShown);
    player.clock.seek(player.clock.timeline.ends[player.focus][flag] ?? player.clock.timeline.timeOf(Math.round(calls)));
  }

  /** The rare events that the axis has reached. @param {Run} run */
  flags(run) {
    return this.player.payload.wall ? [] : milestones(run).filter((frame) => run.frames.nfev[frame] <= this.lastShown);
  }

  /** The numbers along an axis of calls. @param {CanvasRenderingContext2D} context
   * @param {(calls: number) => number} x @param {number} y @param {number} width @param {number} most */
  drawCalls(context, x, y, width, most) {
    context.textAlign = "center";
    for (const { value, label } of ticks(0, this.lastShown, Math.min(Math.floor(this.lastShown), this.lastShown > 1e5 ? 3 : most))) {
      context.fillText(label, Math.min(x(value), width - context.measureText(label).width / 2), y);
    }
  }

  /** What the flags under the curve stand for. */
  flagWords() {
    const { payload, focus } = this.player;
    const run = payload.runs[focus];
    const titles = new Set(this.flags(run).map((frame) => run.phases[run.frames.phase[frame]].title.toLowerCase()));
    return titles.size && !payload.design ? `▼ ${[...titles].join(", ")}` : "";
  }

  /** Under the curves: which phase spent each call so far, and a flag at each rare event.
   * @param {CanvasRenderingContext2D} context @param {number} calls @param {number} top */
  drawPhases(context, calls, top) {
    const { theme, payload, focus } = this.player;
    const run = payload.runs[focus];
    const { nfev, calls: spent } = run.frames;
    // A frame that follows skipped iterations has calls of several phases, which are drawn side by side.
    const reached = Array.from(nfev, (_, frame) => nfev[frame - 1] ?? 0);
    costlyPhases(run).forEach((phase, place) => {
      context.beginPath();
      for (let frame = 0; frame < nfev.length && reached[frame] < calls; frame++) {
        const at = frame * run.phases.length + phase;
        const from = reached[frame];
        reached[frame] += spent[at] - (spent[at - run.phases.length] ?? 0);
        const width = this.x(Math.min(calls, reached[frame])) - this.x(from);
        if (width) context.rect(this.x(from), top, width, 7);
      }
      context.fillStyle = phaseColour(theme, place);
      context.fill();
    });
    for (const frame of this.flags(run)) {
      drawMarker(context, "wedge", this.x(nfev[frame]), top - 8, 5, theme.text, theme);
    }
  }

  /** @param {import("./lineup.js").Shown} payload @param {Ghost[]} ghosts */
  load(payload, ghosts) {
    const { runs, problem, design, references } = payload;
    const all = [...runs, ...payload.others, ...ghosts];
    this.ghosts = ghosts;
    const values = all.flatMap(({ curve }) => Array.from(curve.best));
    if (problem.bestKnown !== null) values.push(problem.bestKnown);
    if (references?.target) values.push(targetValue(problem, references.target));
    this.scale = design ? designScale(values, design.quantity, problem.unit) : scaleFor(values, problem, true);
    setText(this.references, references?.words ?? "");
    this.lastCall = Math.max(1, ...all.map(({ nfev }) => nfev));
    setText(this.title, payload.allSeeds ? `Median ${this.scale.title.toLowerCase()}` : this.scale.title);
    setAttribute(this.root, "data-ghosts", ghosts.length);
  }

  /** The part of the scale that the curves cover as far as the axis reaches, with the target at the end. */
  wantedRange() {
    const { share, least } = this.scale;
    const ends = [...this.player.payload.runs, ...this.player.payload.others, ...this.ghosts].flatMap(({ curve }) => [curve.best[0], bestAt(curve, this.lastShown)]);
    const { design, problem, references } = this.player.payload;
    if (this.lastShown === this.lastCall) {
      ends.push(problem.optimum === null ? (problem.bestKnown ?? NaN) : references?.target ? targetValue(problem, references.target) : NaN);
    }
    const shares = ends.filter(Number.isFinite).map(share);
    if (design || !shares.length) return [0, 1];
    const [low, high] = [Math.min(...shares), Math.max(...shares)];
    const span = Math.min(1, Math.max(least, (high - low) * 1.2));
    const from = clamp((low + high - span) / 2, 0, 1 - span);
    return [from, from + span];
  }

  /** Returns whether the scale is still on its way. @param {number} calls @param {number} glide */
  draw(calls, glide) {
    const over = calls >= this.player.clock.timeline.callsAt(Infinity);
    this.lastShown = over ? this.lastCall : clamp(calls * ROOM_AHEAD, Math.min(5, this.lastCall), this.lastCall);
    const context = this.sheet.begin();
    if (!context) return false;
    const { theme, payload } = this.player;
    const wanted = this.wantedRange();
    const moving = glide < 1 && wanted.some((end, i) => Math.abs(end - this.range[i]) > 0.004 * (wanted[1] - wanted[0]));
    const [from, to] = (this.range = moving ? this.range.map((end, i) => end + (wanted[i] - end) * glide) : wanted);
    const inView = (/** @type {number} */ share) => share >= from - 1e-9 && share <= to + 1e-9;
    const marks = this.scale.marks(from, to).filter(({ share }) => inView(share));
    const text = 15 * this.player.scale;
    context.font = font(text);
    const widest = Math.max(...marks.map(({ label }) => context.measureText(label).width), 2.6 * text);
    const [left, right] = [widest + 10, this.sheet.width - text * (payload.wall ? 4 : 1.3)];
    const [top, bottom] = [text * 0.7, this.sheet.height - text * 3];
    const x = (/** @type {number} */ nfev) => left + ((right - left) * nfev) / this.lastShown;
    const y = (/** @type {number} */ share) => bottom - (bottom - top) * clamp((share - from) / (to - from), 0, 1);

    this.x = x;
    setText(this.key, this.ghosts.length ? `before: ${this.ghosts[this.ghosts.length - 1].change}` : payload.others.length ? "faint: the other values" : this.flagWords());
    if (!payload.design && !payload.wall) this.drawPhases(context, calls, bottom + 2);
    context.fillStyle = theme.rule;
    for (const { share } of marks) context.fillRect(left, Math.round(y(share)), right - left, 1);
    context.fillStyle = theme.muted;
    context.textAlign = "right";
    context.textBaseline = "middle";
    let lastLabel = Infinity;
    for (const { share, label } of marks) {
      if (lastLabel - y(share) < text * 1.05) continue;
      context.fillText(label, left - 7, (lastLabel = y(share)));
    }
    this.drawCalls(context, x, bottom + text * 1.2, this.sheet.width, 5);
    context.fillText(payload.design ? `${payload.design.thing === "fit" ? "fits" : "designs"} tried` : "calls (evaluations of the function)", (left + right) / 2, bottom + text * 2.35, right - left);
    const { bestKnown, optimum } = payload.problem;
    if (bestKnown !== null && (payload.design || optimum === null) && inView(this.scale.share(bestKnown))) {
      const level = y(this.scale.share(bestKnown));
      for (let at = left; at < right; at += 10) context.fillRect(at, level - 1, 5, 2);
      context.textAlign = "right";
      context.fillText(payload.design?.record ?? "best known", right, level + text * 0.7);
    }
    const target = payload.references?.target;
    const targetLevel = target ? y(this.scale.share(targetValue(payload.problem, target))) : NaN;
    if (target && inView(this.scale.share(targetValue(payload.problem, target)))) {
      for (let at = left; at < right; at += 10) context.fillRect(at, targetLevel - 1, 5, 2);
      // Curves start high, so the left end is clear unless the target is high too.
      const onLeft = targetLevel > (top + bottom) / 2;
      context.textAlign = onLeft ? "left" : "right";
      const level = targetLevel + text * (targetLevel - top < text ? 0.7 : -0.7);
      haloText(context, "target", onLeft ? left + 6 : right, level, theme.muted, theme.paper);
    }
    context.globalAlpha = 0.5;
    context.fillRect(x(calls), top, 1, bottom - top);

    /** @param {Ghost | Run} run @param {number} until */
    const stroke = ({ curve, colour }, until) => {
      const steps = countUpTo(curve.nfev, until);
      context.beginPath();
      for (let i = 0; i < steps; i++) {
        const level = y(this.scale.share(curve.best[i]));
        context.lineTo(x(curve.nfev[i]), level);
        context.lineTo(x(i + 1 < steps ? curve.nfev[i + 1] : until), level);
      }
      context.strokeStyle = colour;
      context.stroke();
    };
    context.lineWidth = 2;
    context.setLineDash([2, 5]);
    context.globalAlpha = 0.75;
    for (const ghost of this.ghosts) stroke(ghost, Math.min(ghost.nfev, this.lastShown));
    context.setLineDash([]);
    context.globalAlpha = 0.25;
    for (const run of payload.others) stroke(run, Math.min(calls, run.nfev));
    context.globalAlpha = 1;
    const selected = payload.runs[this.player.focus];
    for (const run of payload.runs) {
      context.lineWidth = (payload.wall && run !== selected ? 1.8 : 3) * this.player.scale;
      stroke(run, Math.min(calls, run.nfev));
    }
    payload.references?.hits.forEach((hit, i) => {
      if (hit !== null && hit <= this.lastShown) drawMarker(context, "diamond", x(hit), targetLevel, text * 0.45, payload.runs[i].colour, theme);
    });

    // A wall's curves are named by their values, and only the selected one if they would not fit.
    const names = payload.runs.map((run, i) => (payload.wall && payload.variation?.each[i].text) || run.title);
    const heads = (payload.wall && payload.runs.length * text > bottom - top ? [selected] : payload.runs)
      .map((run) => ({ run, at: Math.min(calls, run.nfev) }))
      .map(({ run, at }) => ({ run, x: x(at), y: y(this.scale.share(bestAt(run.curve, at))) }))
      .filter((head) => Number.isFinite(head.y))
      .sort((a, b) => b.y - a.y);
    context.font = font(text, 700);
    let free = bottom - text * 0.7; // names stack upwards, so that none covers another
    heads.forEach((head, i) => {
      context.fillStyle = head.run.colour;
      context.beginPath();
      context.arc(head.x, head.y, text / 3, 0, 2 * Math.PI);
      context.fill();
      const name = names[payload.runs.indexOf(head.run)];
      const flipped = head.x + context.measureText(name).width + 12 > this.sheet.width;
      const above = top + (heads.length - 1 - i) * text;
      const level = Math.min(Math.max(head.y - (flipped ? text * 0.8 : 0), above), free);
      free = level - text;
      context.textAlign = flipped ? "right" : "left";
      haloText(context, name, head.x + (flipped ? -6 : 9), level, head.run.colour, theme.paper);
    });
    return moving;
  }
}

/** The value whose error is `target`. @param {Problem} problem @param {number} target */
function targetValue({ optimum, maximize }, target) {
  return (optimum ?? 0) + (maximize ? -target : target);
}
