/** The legend and the sentence under the picture, for the phase on screen. */
import { contextOf, element, setText } from "./dom.js";
import { headline } from "./headline.js";
import { count } from "./numbers.js";
import { pictureOf } from "./payload.js";
import { drawMarker, setPen } from "./shapes.js";
/** @import { Design, Run } from "./payload.js" */
/** @import { Theme } from "./theme.js" */

const SWATCH = 24;

export class Caption {
  /** The inputs of the text on screen, which is rewritten only when they change. @type {unknown[]} */
  shown = [];

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.legend = element("ul", "lv-legend");
    this.lead = element("b");
    this.sentence = element("span");
    this.note = element("span", "lv-note");
    this.text = element("p", "lv-caption", this.lead, " ", this.sentence, " ", this.note);
    this.root = element("div", "lv-words", this.legend, this.text);
  }

  /** @param {Run} run @param {number} frame */
  draw(run, frame) {
    const { theme, payload } = this.player;
    const wanted = [run, frame, theme];
    if (frame < 0 || wanted.every((each, i) => each === this.shown[i])) return;
    this.shown = wanted;
    const { title, caption } = run.phases[run.frames.phase[frame]];
    const { iteration } = run.frames;
    const notes = run.insets.flatMap((inset) =>
      inset.kind === "note" && inset.frame === frame ? [inset.text] : [],
    );
    const skipped = iteration[frame] - iteration[frame - 1] - 1;
    if (skipped > 0) notes.push(`Skipped ${count(skipped)} iteration${skipped > 1 ? "s" : ""} to get here.`);
    setText(this.lead, `${payload.runs.length > 1 ? `${run.title} · ` : ""}${title}:`);
    setText(this.sentence, caption);
    setText(this.note, notes.join(" "));

    const roles = new Map();
    for (const { role, group, count: rows } of pictureOf(run, frame).marks) {
      if (role.label && rows) roles.set(role.label, { ...role, hue: group ? "grey" : role.hue });
    }
    const entries = [...roles.values()];
    entries.push({ label: "best so far", shape: "best", hue: "ink", size: 0.75 });
    if (payload.landscapes[run.landscape].optima.length) {
      entries.push({ label: "true optimum", shape: "optimum", hue: "red", size: 0.7 });
    }
    const shades = [theme.best, theme.middle, theme.worst].map((rgb) => `rgb(${rgb})`);
    this.writeLegend(entries, payload.problem.dim > 1 ? ["better", ...shades, "worse"] : []);
  }

  /** For a design, what each run has saved so far, in place of the phases.
   * @param {Design} design @param {number} calls */
  drawHeadline(design, calls) {
    const { theme, payload, picture, tool } = this.player;
    const wanted = [design, theme, tool];
    if (wanted.some((each, i) => each !== this.shown[i])) {
      this.shown = wanted;
      this.writeLegend(picture?.legend ?? [], picture?.ramp ?? []);
      if (tool) this.legend.append(element("li", "lv-instruction", tool.instruction));
    }
    const lines = design.still ? [] : payload.runs.map((run) => headline(payload.problem, design, run, calls));
    setText(this.lead, "");
    setText(this.sentence, lines.join("\n"));
    setText(this.note, "");
  }

  /** `ramp` is a word, the colours of a scale, and a word; or nothing.
   * @param {import("./pictures.js").LegendEntry[]} entries @param {string[]} ramp */
  writeLegend(entries, ramp) {
    this.legend.replaceChildren(
      ...entries.map((role) => element("li", "", swatch(role, this.player.theme), role.label)),
    );
    if (!ramp.length) return;
    const scale = element("i", "lv-ramp");
    scale.style.background = `linear-gradient(to right, ${ramp.slice(1, -1)})`;
    this.legend.append(element("li", "lv-ground-key", ramp[0], scale, ramp[ramp.length - 1]));
  }
}

/** @param {{shape: string, hue: string, size: number}} role @param {Theme} theme */
function swatch(role, theme) {
  const canvas = element("canvas");
  canvas.width = canvas.height = 3 * SWATCH;
  const context = contextOf(canvas);
  context.scale(3, 3);
  context.lineJoin = "round";
  const [colour, middle] = [theme.hues[role.hue], SWATCH / 2];
  if (role.shape === "area") {
    setPen(context, role, colour);
    context.strokeRect(3, 5, SWATCH - 6, SWATCH - 10);
    context.globalAlpha = 0.2;
    context.fillRect(3, 5, SWATCH - 6, SWATCH - 10);
  } else if (role.shape === "line" || role.shape === "dashed") {
    setPen(context, { ...role, size: Math.max(1, role.size) }, colour);
    context.moveTo(0, middle);
    context.lineTo(SWATCH, middle);
    context.stroke();
  } else {
    drawMarker(context, role.shape, middle, middle, 7 * Math.min(role.size, 1.2), colour, theme);
  }
  return canvas;
}
