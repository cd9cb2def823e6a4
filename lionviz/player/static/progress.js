/** The populations' spread over time, and what each phase has gained beside what it has cost. */
import { Bar } from "./bar.js";
import { Sheet, element, setAttribute, setText } from "./dom.js";
import { clamp, count, powerOfTen, roundStep } from "./numbers.js";
import { costlyPhases, countUpTo } from "./payload.js";
import { font, phaseColour } from "./theme.js";
/** @import { Run } from "./payload.js" */

const MOST_DECADES = 12;

export class Progress {
  /** @type {{phase: number, root: HTMLElement, cost: Bar, gain: Bar}[]} */
  rows = [];
  decades = 1;

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.sheet = new Sheet("", "The population's spread against evaluations", () => player.redraw());
    this.sheet.canvas.title = "How widely the population is scattered: 100% is uniform over the box.";
    this.head = element("div", "lv-phase-row lv-title", ...["", "Calls", "Share of gain"].map((word) => element("span", "", word)));
    this.table = element("div", "lv-phase-table");
    this.table.tabIndex = 0; // it scrolls on a small screen
    const spread = element("div", "lv-spread", element("h2", "lv-title", "Spread (log scale)"), this.sheet.root);
    this.root = element("section", "lv-progress", spread, this.table);
  }

  /** @param {Run} run */
  load(run) {
    const { runs, problem } = this.player.payload;
    const fall = problem.optimum === null ? "the best value's improvement" : "the error's fall, counted in powers of ten";
    this.rows = costlyPhases(run).map((phase) => {
      const [cost, gain] = [new Bar("", "The calls that it has made"), new Bar("", `Its share of ${fall}`)];
      const root = element("div", "lv-phase-row", element("span", "lv-label", run.phases[phase].title), cost.root, gain.root);
      return { phase, root, cost, gain };
    });
    setText(this.head.children[0], run.shortName);
    this.table.replaceChildren(this.head, ...this.rows.map(({ root }) => root));
    const least = Math.min(...runs.map(({ frames }) => frames.spread.reduce((a, b) => (b > 0 && b < a ? b : a), 0.1)));
    this.decades = Math.min(Math.ceil(-Math.log10(least)), MOST_DECADES);
  }

  /** @param {Run} run @param {import("./scene.js").Moment} moment @param {number} calls */
  draw(run, { frame }, calls) {
    if (frame < 0) return;
    const { nfev, calls: spent } = run.frames;
    const before = nfev[frame - 1] ?? 0;
    const share = nfev[frame] > before ? clamp((calls - before) / (nfev[frame] - before), 0, 1) : 1;
    /** @param {ArrayLike<number>} table @param {number} phase */
    const soFar = (table, phase) => {
      const [from, to] = [frame - 1, frame].map((at) => table[at * run.phases.length + phase] ?? 0);
      return from + (to - from) * share;
    };
    const gains = this.rows.map(({ phase }) => soFar(run.gains ?? [], phase));
    const total = gains.reduce((a, b) => a + b, 0);
    this.rows.forEach(({ phase, root, cost, gain }, place) => {
      setAttribute(root, "style", `--lv-run: ${phaseColour(this.player.theme, place)}`);
      cost.set(soFar(spent, phase) / Math.min(calls, run.nfev), count(soFar(spent, phase)));
      gain.set(gains[place] / total, total > 0 ? `${Math.round((100 * gains[place]) / total)}%` : "–");
    });
    this.drawSpread(calls);
  }

  /** @param {number} calls */
  drawSpread(calls) {
    const context = this.sheet.begin();
    if (!context) return;
    const { theme, payload, side: { convergence }, scale } = this.player;
    const text = 14 * scale;
    const step = Math.max(1, roundStep(this.decades / Math.max(1, Math.floor(this.sheet.height / (text * 2.2)))));
    const decades = Math.ceil(this.decades / step) * step;
    const [left, right, top, bottom] = [text * 3.9, this.sheet.width - 6, text * 0.9, this.sheet.height - text * 1.6];
    const x = (/** @type {number} */ nfev) => left + ((right - left) * nfev) / convergence.lastShown;
    const y = (/** @type {number} */ spread) => top + (bottom - top) * clamp(-Math.log10(spread) / decades, -0.1, 1);
    context.font = font(text);
    context.textBaseline = "middle";
    context.textAlign = "right";
    for (let decade = 0; decade <= decades; decade += step) {
      context.fillStyle = theme.rule;
      context.fillRect(left, Math.round(y(10 ** -decade)), right - left, 1);
      context.fillStyle = theme.muted;
      context.fillText(`${powerOfTen(2 - decade)}%`, left - 6, y(10 ** -decade));
    }
    convergence.drawCalls(context, x, bottom + text, this.sheet.width, 3);
    context.lineWidth = 2 * scale;
    for (const { frames: { nfev, spread }, colour } of payload.runs) {
      context.beginPath();
      for (let frame = 0, last = countUpTo(nfev, calls); frame < last; frame++) {
        if (!Number.isNaN(spread[frame])) context.lineTo(x(nfev[frame]), y(spread[frame]));
      }
      context.strokeStyle = colour;
      context.stroke();
    }
  }
}
