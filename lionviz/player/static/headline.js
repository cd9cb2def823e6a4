/** What a run has achieved on a design problem, in everyday words. */
import { short } from "./numbers.js";
import { bestAt } from "./payload.js";
import { PICTURES } from "./pictures.js";
/** @import { Design, Problem, Run } from "./payload.js" */

const KILOGRAMS_PER_POUND = 0.45359237;
const OWN_KINDS = ["design", "fit"];
/** The sentence of a failed run's message that names the constraints. */
const CAUSE = /(No point met|Each constraint was met) .*?\.(?= The result is|$)/;

/** @param {Problem} problem @param {Design} design @param {Run} run @param {number} calls */
export function headline(problem, design, run, calls) {
  const best = bestAt(run.curve, calls);
  const ended = calls >= run.nfev;
  const who = ended ? nameOf(design, run) : run.title; // Until the end, the line above spells it out.
  if (Number.isNaN(best)) {
    if (!ended) return `${who} has not yet found a workable ${design.thing}.`;
    const cause = CAUSE.exec(run.message)?.[0].replace("No point", `No ${design.thing}`);
    return `${cause ? `${cause} ` : ""}${who} found no workable ${design.thing}.`;
  }
  const own = PICTURES[design.picture]?.achieved?.(best, design);
  const progress = own ?? progressOf(problem, design, best, design.today?.value ?? run.curve.best[0]);
  const broken = design.today && !design.today.works ? `Today's ${design.thing} breaks a constraint. ` : "";
  return `${broken}${who}: ${progress}${againstRecord(problem, design, best)}.${ended ? atEdge(design, run) : ""}`;
}

/** Someone who brings their own problem may never have met an algorithm's initials.
 * @param {Design} design @param {Run} run */
function nameOf({ kind }, { title, fullName }) {
  const isSpelt = !fullName || title.toLowerCase().includes(fullName.toLowerCase());
  return isSpelt || !OWN_KINDS.includes(kind) ? title : `${fullName} (${title})`;
}

/** A fit's first unknown that ended at an end of its range, as the true value may lie beyond.
 * @param {any} design @param {Run} run */
function atEdge({ edges, names }, { answers }) {
  if (!edges) return "";
  const x = answers.x.slice(-edges.length);
  const axis = x.findIndex((value, i) => edges[i] && (value <= edges[i][0] || value >= edges[i][1]));
  return axis < 0 ? "" : ` ${names[axis]} is at the ${x[axis] <= edges[axis][0] ? "bottom" : "top"} of its range; try another range.`;
}

/** @param {Problem} problem @param {Design} design @param {number} best */
function againstRecord({ bestKnown }, design, best) {
  if (!bestKnown) return ""; // no gap is a percentage of zero
  const gap = (100 * (best - bestKnown)) / Math.abs(bestKnown);
  const distance = Math.abs(gap) < 0.005 ? "level with" : `${short(Math.abs(gap), 2)}% ${gap > 0 ? "above" : "below"}`;
  return `, and ${distance} the ${design.record}`;
}

/** Against today's design where there is one. That may score better, if it breaks a constraint.
 * @param {Problem} problem @param {Design} design @param {number} best @param {number} baseline */
function progressOf({ unit, maximize }, { gain, thing, today, constrained }, best, baseline) {
  const first = `its first ${constrained ? "workable " : ""}${thing}`;
  const other = today ? `today's ${thing}` : first;
  const size = Math.abs(best - baseline);
  if (size <= 1e-12 * Math.abs(baseline)) return today ? `level with ${other}` : first;
  const metric = unit === "lb" ? `(${short(size * KILOGRAMS_PER_POUND)} kg)` : "";
  const share = today && baseline > 0 && best > 0 ? `(${short((100 * size) / baseline)}%)` : "";
  const direction = best > baseline === maximize ? gain : maximize ? "lower" : "higher";
  return [short(size), unit, share || metric, direction, "than", other].filter(Boolean).join(" ");
}
