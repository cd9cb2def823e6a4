/** What every run's panel has: a heading, a canvas, and a notice if it stopped early. */
import { Sheet, element, setAttribute, setText } from "./dom.js";
import { count, short } from "./numbers.js";
import { bestAt, errorOf } from "./payload.js";
/** @import { Player } from "./player.js" */
/** @import { Moment } from "./scene.js" */

export class Panel {
  /** @param {Player} player @param {number} index @param {string} description */
  constructor(player, index, description) {
    this.player = player;
    this.index = index;
    this.title = element("b", "lv-name");
    this.phase = element("span", "lv-phase");
    this.figures = element("span", "lv-figures");
    this.heading = element("button", "lv-heading", this.title, this.phase, this.figures);
    this.notice = element("p", "lv-notice");
    this.sheet = new Sheet("lv-map", description, () => player.redraw());
    this.sheet.root.append(this.notice);
    this.root = element("section", "lv-panel", this.heading, this.sheet.root);
    this.root.addEventListener("click", () => player.focusOn(index));
  }

  get run() {
    return this.player.payload.runs[this.index];
  }

  /** @param {Moment} moment @param {number} calls */
  writeHeading({ frame, over }, calls) {
    const { run, player } = this;
    const spent = Math.min(calls, run.nfev);
    const early = over && run.nfev < run.budget && run.message !== "";
    setText(this.title, run.title);
    setText(this.phase, early ? "Stopped" : player.payload.design ? "" : (run.phases[run.frames.phase[frame]]?.title ?? ""));
    const value = bestAt(run.curve, spent);
    const { problem, design } = player.payload;
    const best = Number.isFinite(value) ? `best ${short(value, 4)} ${problem.unit}`.trim() : "no result";
    // Studies and lessons quote the error, which is the best value only where the optimum is 0.
    const differs = !design && Number.isFinite(value) && errorOf(problem, value) !== value;
    const error = differs ? `error ${short(errorOf(problem, value), 4)}` : "";
    const room = this.sheet.width / player.scale;
    const budget = room < (error ? 720 : 360) ? "" : ` / ${count(run.budget)}`;
    const results = error && room < 420 ? [error] : [error, best].filter(Boolean);
    setText(this.figures, [`${count(spent)}${budget}`, ...results].join(" · "));
    setText(this.notice, early || (over && !run.curve.nfev.length) ? run.message : "");
    setAttribute(this.root, "style", `--lv-run: ${run.colour}`);
    setAttribute(this.root, "data-algorithm", run.name);
    setAttribute(this.root, "data-evaluations", spent);
    setAttribute(this.heading, "title", run.fullName);
    setAttribute(this.heading, "aria-pressed", player.focus === this.index);
  }
}
