/** Inside the algorithm: its gauges, the population's spread, and its own insets. */
import { Bar } from "./bar.js";
import { Sheet, element, setAttribute, setText } from "./dom.js";
import { short } from "./numbers.js";
import { font, groupColour } from "./theme.js";
/** @import { Gauge, Plot, Run, Table } from "./payload.js" */

const SPREAD = "Spread";
const SPREAD_DECADES = 8;

export class Inside {
  /** @type {Map<string, Bar>} */
  gauges = new Map();
  /** Per frame, the latest reading of each gauge. @type {Map<string, Gauge>[]} */
  readings = [];
  /** Per frame, the latest plot or table. @type {(Plot | Table | null)[]} */
  figures = [];

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.title = element("h2", "lv-title");
    this.gaugeList = element("div", "lv-bars");
    this.sheet = new Sheet("lv-figure", "The algorithm's own figure", () => player.redraw());
    this.root = element("section", "lv-inside", element("div", "", this.title, this.gaugeList), this.sheet.root);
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
    this.gaugeList.replaceChildren(...[...this.gauges.values()].map(({ root }) => root));
    this.sheet.root.dataset.kind = this.figures.find(Boolean)?.kind ?? "";
    this.sheet.root.hidden = !this.figures.some(Boolean);
    setText(this.title, `Inside ${run.title}`);
    setAttribute(this.root, "style", `--lv-run: ${run.colour}`);
  }

  /** @param {import("./scene.js").Moment} moment */
  draw({ frame }) {
    if (frame < 0) return;
    const run = this.player.payload.runs[this.player.focus];
    const { spread } = run.frames;
    for (const [label, bar] of this.gauges) {
      const reading = this.readings[frame].get(label);
      if (label === SPREAD) {
        const text = Number.isNaN(spread[frame]) ? "–" : `${short(100 * spread[frame], 2)}%`;
        bar.set(1 + Math.log10(spread[frame]) / SPREAD_DECADES, text);
      } else {
        bar.set(reading?.share ?? 0, reading?.text ?? "–");
      }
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
