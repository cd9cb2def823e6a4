/** What a run has achieved on a design problem, in everyday words. */
import { short } from "./numbers.js";
import { bestAt } from "./payload.js";

const KILOGRAMS_PER_POUND = 0.45359237;

/** @param {import("./payload.js").Problem} problem @param {import("./payload.js").Design} design
 * @param {import("./payload.js").Run} run @param {number} calls */
export function headline({ unit, bestKnown }, { gain, thing, record }, run, calls) {
  const best = bestAt(run.curve, calls);
  if (Number.isNaN(best)) {
    return `${run.title} ${calls >= run.nfev ? "found no" : "has not yet found a"} workable ${thing}.`;
  }
  const saved = run.curve.best[0] - best;
  const metric = unit === "lb" ? ` (${short(saved * KILOGRAMS_PER_POUND)} kg)` : "";
  const progress = saved
    ? `${short(saved)} ${unit}${metric} ${gain} than its first workable ${thing}`
    : `its first workable ${thing}`;
  if (bestKnown === null) return `${run.title}: ${progress}.`;
  const gap = (100 * (best - bestKnown)) / bestKnown;
  const distance = Math.abs(gap) < 0.005 ? "level with" : `${short(Math.abs(gap), 2)}% ${gap > 0 ? "above" : "below"}`;
  return `${run.title}: ${progress}, and ${distance} the ${record}.`;
}
