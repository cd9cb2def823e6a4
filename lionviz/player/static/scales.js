/** The convergence chart's vertical scale. */
import { clamp, powerOfTen, roundStep, short, ticks } from "./numbers.js";
import { errorOf } from "./payload.js";
/** @import { Problem } from "./payload.js" */

/**
 * @typedef {{title: string, share: (best: number) => number, least: number,
 *   marks: (from: number, to: number) => {share: number, label: string}[]}} Scale
 *   Shares run from 0 to 1 over the whole run. `marks` suit a part of that, no smaller than `least`.
 */

/** A first design may cost thirty times the last, and a plain scale would flatten all that follows.
 * @param {number[]} values @param {string} quantity @param {string} unit @returns {Scale} */
export function designScale(values, quantity, unit) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (!(least > 0 && most > 6 * least)) {
    return { ...scaleFor(values, { optimum: null, maximize: false }, false), title: `${quantity}${unit && ` (${unit})`}` };
  }
  const title = `${quantity} (${unit && `${unit}, `}log scale)`;
  const [low, span] = [Math.log10(least), Math.log10(most / least)];
  // A fit's sum of squares may fall through more decades than 1, 2 and 5 have room for.
  if (span > 3) return { ...scaleFor(values, { optimum: null, maximize: false }, true), title };
  const share = (/** @type {number} */ value) => 0.08 + (0.88 * (Math.log10(value) - low)) / span;
  /** @type {{share: number, label: string}[]} */
  const marks = [];
  for (let power = Math.floor(low); power <= low + span; power++) {
    for (const value of [1, 2, 5].map((digit) => digit * 10 ** power)) {
      if (share(value) >= 0 && share(value) <= 1) marks.push({ share: share(value), label: short(value, 3) });
    }
  }
  return { title, share, least: 1, marks: () => marks };
}

/** Log error where the optimum is known; otherwise the value itself, on a log scale if it suits one.
 * @param {number[]} values @param {Pick<Problem, "optimum" | "maximize">} problem @param {boolean} mayBeLog
 * @returns {Scale} */
export function scaleFor(values, problem, mayBeLog) {
  const { optimum } = problem;
  const errors = values.map((value) => errorOf(problem, value));
  const [least, most] = [Math.min(...errors), Math.max(...errors)];
  if (optimum === null && !(mayBeLog && least >= 0 && most > 100 * least)) {
    const margin = most / 20 - least / 20 || Math.abs(least) / 10 || 1;
    const [low, high] = errors.length ? [least - margin * (mayBeLog ? 1 : 1.6), most + margin] : [0, 1];
    const share = (/** @type {number} */ value) => (value / 2 - low / 2) / (high / 2 - low / 2);
    const valueAt = (/** @type {number} */ part) => low * (1 - part) + high * part;
    /** @type {Scale["marks"]} */
    const marks = (from, to) => ticks(valueAt(from), valueAt(to), 6).map(({ value, label }) => ({ share: share(value), label }));
    return { title: "Best value so far", share, least: 0.1, marks };
  }
  // A log scale has no zero, so an exact hit gets a row of its own below the smallest error.
  const logs = errors.filter((error) => error > 0).map(Math.log10);
  const high = logs.length ? Math.ceil(Math.max(...logs)) : 0;
  const smallest = Math.min(high - 1, Math.floor(Math.min(...logs)));
  const step = Math.max(1, roundStep((high - smallest) / 7));
  const low = least <= 0 ? smallest - Math.max(step, (high - smallest) / 7) : smallest;
  const position = (/** @type {number} */ log) => clamp((log - low) / (high - low), 0, 1);
  /** @type {Scale["marks"]} */
  const marks = (from, to) => {
    const decades = (to - from) * (high - low);
    const every = Math.max(1, roundStep(Math.min(decades, high - smallest) / 7));
    const found = least <= 0 ? [{ share: 0, label: "0" }] : [];
    for (let log = Math.ceil(smallest / every) * every; log <= high; log += every) {
      found.push({ share: position(log), label: powerOfTen(log) });
      for (const digit of log >= high || decades > 2.1 ? [] : decades > 0.9 ? [2, 5] : [1.5, 2, 3, 4, 5, 6, 8]) {
        found.push({ share: position(log + Math.log10(digit)), label: short(digit * 10 ** log) });
      }
    }
    return found;
  };
  const error = optimum ? `Error from the optimum, ${short(optimum, 4)}` : "Error";
  return {
    title: `${optimum === null ? "Best value so far" : error} (log scale)`,
    share: (value) => position(Math.log10(Math.max(errorOf(problem, value), 0))),
    least: Math.min(1, 0.4 / (high - low)),
    marks,
  };
}
