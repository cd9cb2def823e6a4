/** Beside the picture: the curve, the answer, and the details that wait behind a button. */
import { Answer } from "./answer.js";
import { Convergence } from "./convergence.js";
import { button, element, setAttribute } from "./dom.js";
import { Inside } from "./inside.js";
import { winner } from "./payload.js";
import { Progress } from "./progress.js";
import { Pseudocode } from "./pseudocode.js";

/** @typedef {"gauges" | "progress" | "code"} Detail */

/** @type {[Detail, string, string][]} */
const DETAILS = [
  ["gauges", "Gauges", "Show the algorithm's own counters and figures (G)"],
  ["progress", "Spread and gains", "Chart the population's spread, and what each phase gained and cost (S)"],
  ["code", "Code", "Show the pseudocode, with the present step lit (L)"],
];

export class Side {
  /** The selected run, until a detail that needs it is shown. @type {import("./payload.js").Run | null} */
  #unloaded = null;

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.convergence = new Convergence(player);
    this.answer = new Answer(player);
    this.inside = new Inside(player);
    this.progress = new Progress(player);
    this.pseudocode = new Pseudocode();
    this.buttons = DETAILS.map(([name, label, help]) => button(label, help, label, () => this.toggle(name)));
    this.tabs = element("div", "lv-tabs", ...this.buttons);
    this.details = element("div", "lv-details", this.inside.root, this.pseudocode.root, this.progress.root);
    this.root = element("div", "lv-side", this.convergence.root, this.answer.root, this.details, this.tabs);
  }

  /** The code refers to the gauges, so it brings them along. Neither leaves room for the spread. */
  get shown() {
    const { switches: { gauges, progress, code }, payload: { design, wall } } = this.player;
    const offered = !design && !wall;
    const room = offered && !progress;
    return { gauges: room && (gauges || code), code: room && code, progress: offered && progress };
  }

  /** @param {Detail} name */
  toggle(name) {
    const { switches } = this.player;
    const on = !(this.shown[name] && switches[name]);
    this.player.setSwitches({ gauges: false, progress: false, code: false, [name]: on });
  }

  /** @param {import("./payload.js").Run} run */
  select(run) {
    this.#unloaded = run;
  }

  /** Returns whether the curve's scale is still on its way.
   * @param {import("./scene.js").Moment} moment @param {number} calls @param {number} glide */
  draw(moment, calls, glide) {
    const { payload, focus, switches, hurried, clock, picked } = this.player;
    const [run, { shown }] = [payload.runs[focus], this];
    DETAILS.forEach(([name], i) => setAttribute(this.buttons[i], "aria-pressed", shown[name] && switches[name]));
    setAttribute(this.root, "data-detail", shown.code ? "code" : shown.gauges ? "gauges" : shown.progress ? "progress" : "");
    const gliding = this.convergence.draw(calls, glide);
    this.answer.draw(clock.over && !picked ? winner(payload) : run, calls);
    if (this.#unloaded && (shown.gauges || shown.progress)) {
      this.inside.load(this.#unloaded);
      this.progress.load(this.#unloaded);
      this.#unloaded = null;
    }
    if (shown.gauges) this.inside.draw(moment);
    if (shown.progress) this.progress.draw(run, moment, calls);
    if (shown.code) this.pseudocode.draw(run, hurried ? -1 : moment.frame);
    return gliding;
  }

  destroy() {
    for (const { sheet } of [this.convergence, this.inside, this.progress]) sheet.destroy();
  }
}
