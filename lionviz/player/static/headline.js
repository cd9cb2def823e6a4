/** What a run has achieved on a design problem, in everyday words. */
import { short } from "./numbers.js";
import { bestAt } from "./payload.js";
import { PICTURES } from "./pictures.js";
/** @import { Design, Problem, Run } from "./payload.js" */

const KILOGRAMS_PER_POUND = 0.45359237;

/** @param {Problem} problem @param {Design} design @param {Run} run @param {number} calls */
export function headline(problem, design, run, calls) {
  const { bestKnown } = problem;
  const best = bestAt(run.curve, calls);
  if (Number.isNaN(best)) {
    return `${run.title} ${calls >= run.nfev ? "found no" : "has not yet found a"} workable ${design.thing}.`;
  }
  const own = design.today ? undefined : PICTURES[design.picture]?.achieved?.(best, design);
  const progress = own ?? progressOf(problem, design, best, design.today?.value ?? run.curve.best[0]);
  if (!bestKnown) return `${run.title}: ${progress}.`; // no gap is a percentage of zero
  const gap = (100 * (best - bestKnown)) / Math.abs(bestKnown);
  const distance = Math.abs(gap) < 0.005 ? "level with" : `${short(Math.abs(gap), 2)}% ${gap > 0 ? "above" : "below"}`;
  return `${run.title}: ${progress}, and ${distance} the ${design.record}.`;
}

/** Against today's design where there is one. That may score better, if it breaks a constraint.
 * @param {Problem} problem @param {Design} design @param {number} best @param {number} baseline */
function progressOf({ unit, maximize }, { gain, thing, today, constrained }, best, baseline) {
  const first = `its first ${constrained ? "workable " : ""}${thing}`;
  const other = today ? `today's ${thing}${today.works ? "" : ", which breaks a constraint"}` : first;
  const size = Math.abs(best - baseline);
  if (size <= 1e-12 * Math.abs(baseline)) return today ? `level with ${other}` : first;
  const metric = unit === "lb" ? `(${short(size * KILOGRAMS_PER_POUND)} kg)` : "";
  const share = today && baseline > 0 && best > 0 ? `(${short((100 * size) / baseline)}%)` : "";
  const direction = best > baseline === maximize ? gain : maximize ? "lower" : "higher";
  return [short(size), unit, share || metric, direction, "than", other].filter(Boolean).join(" ");
}
