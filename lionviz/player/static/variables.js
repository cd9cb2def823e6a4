/** Every variable at once: the population as parallel coordinates, above a map of when each settled. */
import { contextOf, element, haloText, setText } from "./dom.js";
import { clamp, count, short, ticks } from "./numbers.js";
import { Panel } from "./panel.js";
import { countUpTo } from "./payload.js";
import { font } from "./theme.js";
/** @import { Variables } from "./payload.js" */
/** @import { Theme } from "./theme.js" */
/** @import { Rect } from "./viewport.js" */

const [SETTLED, RIGHT] = [1, 2]; // a variable's state is a sum of these, as in views.py
const MOST_ZIGZAGS = 50; // with more variables, heights are measured from the optimum
const MOST_LINES = 150; // with more variables, the population is a band and not lines
const MAP_ROWS = 400;
const FUTURE_ALPHA = 0.4;

/** A colour and words for each state. @param {Theme} theme @param {boolean} known Whether the optimum is. */
export function states(theme, known) {
  return [
    { colour: theme.rule, label: "still searching" },
    known ? { colour: theme.hues.orange, label: "settled in the wrong place" } : { colour: theme.hues.violet, label: "settled" },
    { colour: theme.name === "dark" ? "#2c7a62" : "#8fd6b4", label: "only the best is near it" },
    { colour: theme.hues.blue, label: "settled within 2% of the optimum" },
  ];
}

export class VariablesPanel extends Panel {
  /** The states of the whole run, a pixel across for each variable. */
  map = element("canvas");
  /** The population as last drawn, because many lines are slow to draw. */
  lines = element("canvas");
  /** @type {Record<string, unknown[]>} */
  drawnFor = {};
  /** @type {number | null} */
  pointer = null;

  /** @param {import("./player.js").Player} player @param {number} index */
  constructor(player, index) {
    super(player, index, "The population in every variable, and when each variable settled");
    this.tally = element("p", "lv-tally");
    this.root.append(this.tally);
    for (const type of /** @type {const} */ (["pointermove", "pointerleave"])) {
      this.sheet.canvas.addEventListener(type, ({ offsetX }) => {
        this.pointer = type === "pointermove" ? offsetX : null;
        player.redraw();
      });
    }
  }

  /** @param {import("./scene.js").Moment} moment @param {number} calls */
  draw(moment, calls) {
    this.writeHeading(moment, calls);
    const { variables } = this.run;
    const context = this.sheet.begin();
    if (!context || !variables || moment.frame < 0) return false;
    const { scale, payload, theme } = this.player;
    const { width, height } = this.sheet;
    const text = (height < 330 * scale ? 13 : 15) * scale;
    const x = Math.round(text * 3.4);
    const upper = { x, y: 8, width: width - x - 6, height: Math.round((height - 2.2 * text) * 0.56) };
    const top = upper.y + upper.height + Math.round(1.5 * text);
    const lower = { ...upper, y: top, height: height - top - Math.round(text / 2) };
    if (upper.width < 10 || lower.height < 10) return false;
    // Its own frames include some that the landscape's skip.
    const frame = Math.max(0, countUpTo(variables.nfev, calls) - 1);
    const { dim } = payload.problem;
    const fromOptimum = dim > MOST_ZIGZAGS && variables.optimum !== null;

    const ratio = context.getTransform().a;
    if (this.changed("lines", [variables, frame, theme, upper.width, upper.height, ratio])) {
      this.drawLines(variables, frame, upper, ratio, fromOptimum);
    }
    if (this.changed("map", [variables, theme])) this.paintMap(variables);
    context.font = font(text);
    this.drawScales(context, upper, lower, text, fromOptimum);
    context.drawImage(this.lines, upper.x, upper.y - 6, this.lines.width / ratio, this.lines.height / ratio);
    this.drawMap(context, lower, Math.min(1, calls / this.run.nfev));

    const column = this.pointer === null ? -1 : Math.floor(((this.pointer - x) / upper.width) * dim);
    const pointed = column >= 0 && column < dim;
    if (pointed) {
      context.strokeStyle = theme.text;
      context.lineWidth = 1;
      context.strokeRect(x + (upper.width * column) / dim, upper.y, upper.width / dim, lower.y + lower.height - upper.y);
    }
    setText(this.tally, pointed ? this.wordsOn(variables, frame, column) : this.tallyOf(variables, frame));
    return false;
  }

  /** @param {string} part @param {unknown[]} inputs */
  changed(part, inputs) {
    const before = this.drawnFor[part] ?? [];
    this.drawnFor[part] = inputs;
    return inputs.some((input, i) => input !== before[i]);
  }

  /** @param {CanvasRenderingContext2D} context @param {Rect} upper @param {Rect} lower @param {number} text
   * @param {boolean} fromOptimum */
  drawScales(context, upper, lower, text, fromOptimum) {
    const { theme, payload: { problem: { names, range, dim } } } = this.player;
    const [low, high] = range ?? [0, 1];
    const span = high - low;
    const bounds = fromOptimum ? [-span, span] : [low, high];
    const marks = range && span > 0
      ? ticks(bounds[0], bounds[1], 5).map(({ value, label }) => ({ share: (value - bounds[0]) / (bounds[1] - bounds[0]), label }))
      : (fromOptimum ? ["below", "0", "above"] : ["low", "", "high"]).map((label, i) => ({ share: i / 2, label }));
    context.textBaseline = "middle";
    context.textAlign = "right";
    for (const { share, label } of marks) {
      const level = Math.round(upper.y + (1 - share) * upper.height);
      context.fillStyle = theme.rule;
      context.fillRect(upper.x, level, upper.width, 1);
      context.fillStyle = theme.muted;
      context.fillText(label, upper.x - 6, level, upper.x - 6);
    }
    for (const { value, label } of ticks(0, this.run.nfev, Math.min(this.run.nfev, Math.floor(lower.height / text / 1.6)))) {
      context.fillText(value ? label : "call 0", lower.x - 6, lower.y + (lower.height * value) / this.run.nfev, lower.x - 6);
    }
    context.textAlign = "center";
    const column = upper.width / dim;
    const widest = Math.max(...[names[0], names[dim - 1]].map((name) => context.measureText(name).width)) + 6;
    const named = widest < 4 * text || widest < column; // long names would not fit, so places stand for them
    const every = [1, 2, 5, 10, 20, 50, 100, 200].find((step) => step * column >= (named ? widest : 2 * text)) ?? dim;
    for (let i = every - 1; i < dim; i += every) {
      const label = named ? names[i] : `${i + 1}`;
      const at = Math.min(upper.x + (i + 0.5) * column, this.sheet.width - context.measureText(label).width / 2);
      context.fillText(label, at, lower.y - text * 0.7, every * column);
    }
    if (!fromOptimum) return;
    context.textAlign = "left";
    haloText(context, "offset from the optimum", upper.x + 4, upper.y + text * 0.3, theme.muted, theme.paper);
  }

  /** @param {Variables} variables @param {number} frame @param {Rect} rect @param {number} ratio
   * @param {boolean} fromOptimum */
  drawLines({ rows, firstRow, optimum, states: all }, frame, { width, height }, ratio, fromOptimum) {
    const { theme, payload: { problem: { dim } }, scale } = this.player;
    Object.assign(this.lines, { width: Math.ceil(width * ratio), height: Math.ceil((height + 12) * ratio) });
    const context = contextOf(this.lines);
    context.setTransform(ratio, 0, 0, ratio, 0, 6 * ratio);
    const column = width / dim;
    const x = (/** @type {number} */ i) => (i + 0.5) * column;
    const level = (/** @type {number} */ unit, /** @type {number} */ i) =>
      height * (fromOptimum && optimum ? 0.5 - (unit - optimum[i]) / 2 : 1 - unit);
    const y = (/** @type {number} */ row, /** @type {number} */ i) => level(rows[row * dim + i] / 255, i);
    const [best, end] = [firstRow[frame], firstRow[frame + 1]];
    const stroke = (/** @type {number} */ row) => {
      context.beginPath();
      for (let i = 0; i < dim; i++) context.lineTo(x(i), y(row, i));
      context.stroke();
    };

    context.strokeStyle = context.fillStyle = theme.hues.grey;
    context.globalAlpha = dim > MOST_ZIGZAGS ? 0.18 : 0.3;
    context.lineWidth = 1 / Math.min(ratio, 2); // a line of one pixel is many times quicker to draw
    for (let row = best + 1; row < end && dim <= MOST_LINES; row++) stroke(row);
    for (let i = 0; i < dim && dim > MOST_LINES && end > best + 1; i++) {
      const levels = Array.from({ length: end - best - 1 }, (_, row) => y(best + 1 + row, i));
      context.fillRect(i * column, Math.min(...levels), column, Math.max(...levels) - Math.min(...levels));
    }
    context.globalAlpha = 1;
    context.strokeStyle = theme.text;
    context.lineWidth = 1.5 * scale;
    if (dim <= MOST_ZIGZAGS) stroke(best);
    context.fillStyle = theme.hues.red;
    const bar = fromOptimum ? column : Math.min(column * 0.9, 30);
    optimum?.forEach((unit, i) => context.fillRect(x(i) - bar / 2, level(unit, i) - 1.5, bar, 3));

    const looks = states(theme, optimum !== null);
    const radius = clamp(column * 0.3, 1.2, 5 * scale);
    for (let i = 0; i < dim; i++) {
      const state = all[frame * dim + i];
      context.fillStyle = state & SETTLED ? looks[state].colour : theme.text;
      if (radius < 1.5) {
        context.fillRect(x(i) - 1, y(best, i) - 1, 2, 2);
        continue;
      }
      context.beginPath();
      context.arc(x(i), y(best, i), state & SETTLED ? radius : radius * 0.75, 0, 2 * Math.PI);
      context.fill();
    }
  }

  /** @param {Variables} variables */
  paintMap({ states: all, optimum, nfev }) {
    const { theme, payload: { problem: { dim } } } = this.player;
    const colours = states(theme, optimum !== null).map(({ colour }) =>
      [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)).concat(255),
    );
    const image = new ImageData(dim, MAP_ROWS);
    for (let row = 0; row < MAP_ROWS; row++) {
      const frame = Math.max(0, countUpTo(nfev, ((row + 1) / MAP_ROWS) * this.run.nfev) - 1);
      for (let i = 0; i < dim; i++) image.data.set(colours[all[frame * dim + i]], 4 * (row * dim + i));
    }
    Object.assign(this.map, { width: dim, height: MAP_ROWS });
    contextOf(this.map).putImageData(image, 0, 0);
  }

  /** What is still to come is shown faintly. @param {CanvasRenderingContext2D} context @param {Rect} rect
   * @param {number} share Of the run that is over. */
  drawMap(context, { x, y, width, height }, share) {
    const { theme } = this.player;
    const dim = this.map.width;
    context.imageSmoothingEnabled = dim > width;
    context.drawImage(this.map, x, y, width, height);
    context.imageSmoothingEnabled = true;
    context.fillStyle = theme.paper;
    for (let i = 1; i < dim && width / dim >= 5; i++) context.fillRect(Math.round(x + (width * i) / dim), y, 1, height);
    context.globalAlpha = 1 - FUTURE_ALPHA;
    context.fillRect(x, y + height * share, width, height * (1 - share));
    context.globalAlpha = 1;
    context.fillStyle = theme.text;
    context.fillRect(x - 3, y + height * share - 1, width + 6, 2);
  }

  /** The frame from which a variable has been settled without a break.
   * @param {Variables} variables @param {number} frame @param {number} column */
  since({ states: all, nfev }, frame, column) {
    const { dim } = this.player.payload.problem;
    let first = frame;
    while (first > 0 && all[(first - 1) * dim + column] === all[frame * dim + column]) first--;
    return nfev[first];
  }

  /** @param {Variables} variables @param {number} frame */
  tallyOf(variables, frame) {
    const { dim } = this.player.payload.problem;
    const now = variables.states.subarray(frame * dim, (frame + 1) * dim);
    const [wrong, right, near] = [SETTLED, SETTLED + RIGHT, RIGHT].map((state) => now.filter((each) => each === state).length);
    if (!wrong && !right && near > dim / 2) return `None has settled, but the best is near the optimum in ${count(near)}.`;
    if (!wrong && !right) return `None of the ${count(dim)} variables has settled.`;
    if (!variables.optimum) return `${count(wrong)} of ${count(dim)} variables have settled.`;
    if (this.sheet.width < 450 * this.player.scale) return `Settled: ${count(wrong)} wrong, ${count(right)} right`;
    return `Settled: ${count(wrong)} of ${count(dim)} in the wrong place, ${count(right)} near the optimum.`;
  }

  /** @param {Variables} variables @param {number} frame @param {number} column */
  wordsOn(variables, frame, column) {
    const { theme, payload: { problem: { names, dim } } } = this.player;
    const state = variables.states[frame * dim + column];
    const { label } = states(theme, variables.optimum !== null)[state];
    const gap = variables.optimum && Math.abs(variables.rows[variables.firstRow[frame] * dim + column] / 255 - variables.optimum[column]);
    const since = state & SETTLED ? ` since call ${count(this.since(variables, frame, column))}` : "";
    return `${names[column]}: ${label}${since}${gap && !(state & RIGHT) ? `, ${short(100 * gap, 2)}% of its range away` : ""}`;
  }
}
