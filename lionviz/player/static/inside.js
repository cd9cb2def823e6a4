/** Inside the algorithm: its gauges, the population's spread, calls by phase, and its own insets. */
import { Sheet, element, setAttribute, setText } from "./dom.js";
import { clamp, count, short } from "./numbers.js";
import { costlyPhases } from "./payload.js";
import { font, groupColour, phaseColour } from "./theme.js";
/** @import { Gauge, Plot, Run, Table } from "./payload.js" */

const SPREAD = "Spread";
const SPREAD_DECADES = 8;

/** A labelled bar. */
class Bar {
  /** @param {string} label @param {string} [help] */
  constructor(label, help = label) {
    this.value = element("span", "lv-value");
    this.fill = element("i");
    const track = element("span", "lv-track", this.fill);
    this.root = element("div", "lv-bar", element("span", "lv-label", label), this.value, track);
    this.root.title = help;
  }

  /** @param {number} share @param {string} text */
  set(share, text) {
    setAttribute(this.fill, "style", `transform: scaleX(${clamp(share || 0, 0, 1).toFixed(3)})`);
    setText(this.value, text);
  }
}

export class Inside {
  /** @type {Map<string, Bar>} */
  gauges = new Map();
  /** @type {Map<number, Bar>} */
  phases = new Map();
  /** Per frame, the latest reading of each gauge. @type {Map<string, Gauge>[]} */
  readings = [];
  /** Per frame, the latest plot or table. @type {(Plot | Table | null)[]} */
  figures = [];

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.title = element("h2", "lv-title");
    this.gaugeList = element("div", "lv-bars");
    this.phaseList = element("div", "lv-bars");
    this.sheet = new Sheet("lv-figure", "The algorithm's own figure", () => player.redraw());
    this.root = element(
      "section", "lv-inside",
      element("div", "", this.title, this.gaugeList),
      element("div", "lv-phases", element("h2", "lv-title", "Calls by phase"), this.phaseList),
      this.sheet.root,
    );
  }

  /** @param {Run} run */
  load(run) {
    const frames = run.frames.nfev.length;
    const help = "How widely the population is scattered, on a log scale: 100% is uniform over the box.";
    this.gauges = new Map([[SPREAD, new Bar(SPREAD, help)]]);
    [this.readings, this.figures] = [[], []];
    for (let frame = 0, next = 0; frame < frames; frame++) {
      this.readings.push(new Map(this.readings[frame - 1]));
      this.figures.push(this.figures[frame - 1] ?? null);
      for (; run.insets[next]?.frame === frame; next++) {
        const inset = run.insets[next];
        if (inset.kind === "gauge") {
          this.readings[frame].set(inset.label, inset);
          if (!this.gauges.has(inset.label)) this.gauges.set(inset.label, new Bar(inset.label));
        } else if (inset.kind !== "note") {
          this.figures[frame] = inset;
        }
      }
    }
    this.phases = new Map(costlyPhases(run).map((phase) => [phase, new Bar(run.phases[phase].title)]));
    this.gaugeList.replaceChildren(...[...this.gauges.values()].map(({ root }) => root));
    this.phaseList.replaceChildren(...[...this.phases.values()].map(({ root }) => root));
    this.sheet.root.dataset.kind = this.figures.find(Boolean)?.kind ?? "";
    this.sheet.root.hidden = !this.figures.some(Boolean);
    this.root.classList.toggle("lv-many-phases", this.phases.size > this.gauges.size + 2);
    setText(this.title, `Inside ${run.title}`);
    setAttribute(this.root, "style", `--lv-run: ${run.colour}`);
  }

  /** @param {Run} run @param {import("./scene.js").Moment} moment @param {number} calls */
  draw(run, { frame }, calls) {
    if (frame < 0) return;
    const { spread, nfev, calls: spent, phase } = run.frames;
    for (const [label, bar] of this.gauges) {
      const reading = this.readings[frame].get(label);
      if (label === SPREAD) {
        const text = Number.isNaN(spread[frame]) ? "–" : `${short(100 * spread[frame], 2)}%`;
        bar.set(1 + Math.log10(spread[frame]) / SPREAD_DECADES, text);
      } else {
        bar.set(reading?.share ?? 0, reading?.text ?? "–");
      }
    }
    const before = nfev[frame - 1] ?? 0;
    const share = nfev[frame] > before ? clamp((calls - before) / (nfev[frame] - before), 0, 1) : 1;
    for (const [place, [index, bar]] of [...this.phases].entries()) {
      setAttribute(bar.root, "style", `--lv-run: ${phaseColour(this.player.theme, place)}`);
      const [from, to] = [frame - 1, frame].map((at) => spent[at * run.phases.length + index] ?? 0);
      const now = from + (to - from) * share;
      bar.set(now / Math.min(calls, run.nfev), count(now));
      setAttribute(bar.root, "data-current", index === phase[frame]);
    }
    const context = this.sheet.begin();
    const figure = this.figures[frame];
    const first = this.figures.find(Boolean);
    if (!context || !first) return;
    const text = 14 * this.player.scale;
    context.font = font(text + 1, 600);
    context.textAlign = "left";
    context.textBaseline = "top";
    context.fillStyle = this.player.theme.text;
    context.fillText((figure ?? first).label, 0, 2, this.sheet.width);
    context.font = font(text);
    context.fillStyle = this.player.theme.muted;
    if (!figure) context.fillText("Nothing to show yet.", 0, text * 1.8);
    else if (figure.kind === "plot") this.drawPlot(context, figure, run, text);
    else this.drawTable(context, figure, text);
  }

  /** @param {CanvasRenderingContext2D} context @param {Plot} plot @param {Run} run @param {number} text */
  drawPlot(context, plot, run, text) {
    const { theme } = this.player;
    const left = 8 + Math.max(text * 2, ...plot.range.map((end) => context.measureText(end).width));
    const [right, top, bottom] = [this.sheet.width - 4, text * 2.4, this.sheet.height - text * 1.4];
    context.fillStyle = theme.rule;
    for (const level of [top, bottom]) context.fillRect(left, level, right - left, 1);
    context.fillStyle = theme.muted;
    context.textAlign = "center";
    context.fillText(plot.xLabel, (left + right) / 2, bottom + 4);
    context.textAlign = "right";
    context.textBaseline = "middle";
    context.fillText(plot.range[1], left - 5, top);
    context.fillText(plot.range[0], left - 5, bottom);
    context.lineWidth = 2.2;
    // A narrow figure has no room for its key beside its title.
    const keyLevel = this.sheet.width < 24 * text ? text * 1.7 : text * 0.7;
    let keyEnd = right;
    plot.roles.forEach((role, series) => {
      const values = plot.y.subarray(series * plot.x.length, (series + 1) * plot.x.length);
      context.beginPath();
      values.forEach((value, i) =>
        context.lineTo(left + plot.x[i] * (right - left), bottom - value * (bottom - top)),
      );
      context.strokeStyle = theme.hues[run.roles[role].hue];
      context.stroke();
      if (plot.roles.length < 2 || keyEnd < 0) return;
      context.fillStyle = context.strokeStyle;
      context.fillText(run.roles[role].label, keyEnd, keyLevel);
      keyEnd -= context.measureText(run.roles[role].label).width + text;
    });
  }

  /** @param {CanvasRenderingContext2D} context @param {Table} table @param {number} text */
  drawTable(context, { columns, lit }, text) {
    const { theme } = this.player;
    const top = text * 1.6;
    const width = this.sheet.width / columns.length;
    const height = Math.min(text * 2, (this.sheet.height - top) / Math.max(columns.length, 1));
    const roomForText = width > 38 && height > 10;
    context.font = font(Math.min(text + 2, height - 1));
    context.textAlign = "center";
    context.textBaseline = "middle";
    columns.forEach((cells, column) =>
      cells.forEach((cell, row) => {
        const [x, y] = [column * width, top + row * height];
        context.fillStyle = groupColour(theme, column);
        context.globalAlpha = lit[column]?.[row] ? 0.5 : 0.16;
        context.fillRect(x, y, width - 2, height - 1);
        context.globalAlpha = 1;
        if (row === 0) context.fillRect(x, y - 2, width - 2, 3);
        context.fillStyle = theme.text;
        if (roomForText) context.fillText(cell, x + width / 2, y + height / 2, width - 4);
      }),
    );
  }
}
