/** How much of the viewer's time each frame of a run deserves. */
import { ERROR_FLOOR, bestAt, errorOf, milestones } from "./payload.js";
/** @import { Problem, Run } from "./payload.js" */

const READING_SECONDS = 1.3;
const GAIN = 0.02; // in powers of ten, so about 5%
const STALL_WEIGHT = 0.25;
const LONG_STALL = 0.1; // of the run's calls; the gain that ends one is worth a look
const TAIL_SHARE = 0.12; // the most that a run spends after its last gain

/** `reading` is in seconds, for frames that show something for the first time. `weight` shares out
 * the rest of the time, and sums to 1. @param {Run} run @param {Problem} problem */
export function pace(run, problem) {
  const { nfev, phase } = run.frames;
  const level = levelOf(run, problem);
  const seen = new Set();
  const [firstEvent] = milestones(run);
  let [mark, markFrame] = [level(nfev[0]), 0];
  const frames = Array.from(nfev, (calls, frame) => {
    let notable = !seen.has(phase[frame]) || frame === firstEvent;
    seen.add(phase[frame]);
    if (level(calls) < mark - GAIN) {
      notable ||= calls - nfev[markFrame] > LONG_STALL * run.nfev;
      [mark, markFrame] = [level(calls), frame];
    }
    const stalled = frame - markFrame > 2 * run.phases.length;
    // The opening matters most, because the population is still spread out.
    const weight = (stalled ? STALL_WEIGHT : 1) * (1 + 5 * 0.93 ** frame);
    return { reading: notable ? READING_SECONDS : 0, weight, tail: (nfev[frame - 1] ?? 0) >= run.settled };
  });
  const [body, tail] = [false, true].map((part) =>
    frames.reduce((sum, each) => sum + (each.tail === part ? each.weight : 0), 0),
  );
  const tailShare = Math.min(TAIL_SHARE, tail / (body + tail));
  return frames.map(({ reading, weight, tail: inTail }) => ({
    reading,
    weight: inTail ? (weight * tailShare) / tail : (weight * (1 - tailShare)) / body,
  }));
}

/** The log of how far the best value is from the optimum or, with none known, from the final value.
 * @param {Run} run @param {Problem} problem */
function levelOf({ curve }, problem) {
  const last = curve.best[curve.best.length - 1];
  const floor = problem.optimum === null ? Math.abs(curve.best[0] - last) * 1e-6 : ERROR_FLOOR;
  const goal = { optimum: problem.optimum ?? last, maximize: problem.maximize };
  return (/** @type {number} */ calls) => {
    const gap = errorOf(goal, bestAt(curve, calls));
    return Number.isNaN(gap) ? Infinity : Math.log10(Math.max(gap, floor));
  };
}
