/** What every run's panel has: a heading, which also says if the run stopped early, and a canvas. */
import { Sheet, element, setAttribute, setText } from "./dom.js";
import { count, digitsApart, short } from "./numbers.js";
import { bestAt, earlyEnd, errorOf } from "./payload.js";
import { shareFound } from "./seeds.js";
/** @import { Player } from "./player.js" */
/** @import { Moment } from "./scene.js" */

const LETTER_PIXELS = 7.2; // in a wall's heading, which gives only the value if the name does not fit
const TIE = 1e-8; // as in verdict.py

export class Panel {
  dragged = false; // since the pointer last went down

  /** @param {Player} player @param {number} index @param {string} description */
  constructor(player, index, description) {
    this.player = player;
    this.index = index;
    this.title = element("b", "lv-name");
    this.phase = element("span", "lv-phase");
    this.figures = element("span", "lv-figures");
    this.notice = element("span", "lv-notice");
    this.heading = element("button", "lv-heading", this.title, this.phase, this.notice, this.figures);
    this.sheet = new Sheet("lv-map", description, () => player.redraw());
    this.root = element("section", "lv-panel", this.heading, this.sheet.root);
    this.heading.addEventListener("click", () => (this.dragged = false));
    this.root.addEventListener("click", () => (player.payload.wall && !this.dragged ? player.openRun(index) : player.focusOn(index)));
    for (const type of ["pointerenter", "focusin"]) {
      this.root.addEventListener(type, () => player.payload.wall && player.focusOn(index));
    }
  }

  get run() {
    return this.player.payload.runs[this.index];
  }

  /** @param {Moment} moment @param {number} calls */
  writeHeading({ frame, over }, calls) {
    const { run, player } = this;
    const spent = Math.min(calls, run.nfev);
    const { problem, design, runs, wall, allSeeds, variation } = player.payload;
    const notice = wall ? (variation?.each[this.index].isDefault ? "default" : "") : over ? earlyEnd(run) : "";
    const phase = player.hurried ? `Iteration ${count(run.frames.iteration[frame])}` : run.phases[run.frames.phase[frame]]?.title;
    const cramped = wall && Math.max(...runs.map(({ title }) => title.length)) * LETTER_PIXELS * player.scale > this.sheet.width;
    setText(this.title, (cramped && variation?.each[this.index].text) || run.title);
    setText(this.phase, notice || design || wall ? "" : (phase ?? ""));
    const value = bestAt(run.curve, spent);
    const digits = digitsApart(runs.map(({ curve }) => errorOf(problem, curve.best[curve.best.length - 1])), 4, TIE);
    const best = Number.isFinite(value) ? `best ${short(value, digits)} ${problem.unit}`.trim() : "no result";
    // Studies and lessons quote the error, which is the best value only where the optimum is 0.
    const differs = !design && Number.isFinite(value) && errorOf(problem, value) !== value;
    const error = differs ? `error ${short(errorOf(problem, value), digits)}` : "";
    const room = this.sheet.width / player.scale;
    const budget = room < (error ? 720 : 360) ? "" : ` / ${count(run.budget)}${room > (error ? 900 : 500) && !notice ? " calls" : ""}`;
    const results = error && room < 420 ? [error] : [error, best].filter(Boolean);
    const alone = problem.optimum === null || !Number.isFinite(value) ? best : `error ${short(errorOf(problem, value))}`;
    const brief = allSeeds && run.seeds ? shareFound(run.seeds, calls) || `median ${short(value)}` : alone;
    setText(this.figures, wall ? brief : [`${count(spent)}${budget}`, ...results].join(" · "));
    setText(this.notice, notice);
    setAttribute(this.heading, "style", `--lv-run: ${run.colour}`);
    setAttribute(this.root, "data-algorithm", run.name);
    setAttribute(this.root, "data-evaluations", spent);
    setAttribute(this.heading, "title", wall ? `${run.title}. Click to see this run alone.` : `${run.fullName}. ${notice}`);
    setAttribute(this.heading, "aria-pressed", player.focus === this.index);
  }
}
