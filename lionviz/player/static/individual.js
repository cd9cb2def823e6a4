/** One individual that the user has clicked on: where it is, and its last move. */
import { coordinate } from "./axes.js";
import { short } from "./numbers.js";
import { pictureOf } from "./payload.js";
import { tileFor, valueAt } from "./terrain.js";
/** @import { Landscape, Problem, Run } from "./payload.js" */

const REACH = 20; // pixels

/** The id of the member nearest to a pixel, if any is in reach.
 * @param {Run} run @param {number} frame @param {(x: number, y: number) => number} pixelsFrom */
export function pick(run, frame, pixelsFrom) {
  let [nearest, least] = [/** @type {number | null} */ (null), REACH];
  for (const { ids, a, role } of pictureOf(run, frame).marks) {
    for (let row = 0; ids && role.member && row < ids.length; row++) {
      const distance = pixelsFrom(a[2 * row], a[2 * row + 1]);
      if (distance <= least) [nearest, least] = [ids[row], distance];
    }
  }
  return nearest;
}

/** @param {Run} run @param {number} frame @param {number} id */
function find(run, frame, id) {
  for (const { ids, a, b, role } of frame < 0 ? [] : pictureOf(run, frame).marks) {
    const row = ids ? ids.indexOf(id) : -1;
    if (row < 0) continue;
    return { label: role.label, at: [a[2 * row], a[2 * row + 1]], origin: b && [b[2 * row], b[2 * row + 1]] };
  }
  return null;
}

/** Null if it is not in this frame; `from` is null if it has never moved.
 * @param {Run} run @param {number} frame @param {number} id */
export function lastMove(run, frame, id) {
  const now = find(run, frame, id);
  if (!now) return null;
  // A position is stored relative to its frame's population, so it rounds a little differently in each.
  const noise = (/** @type {number} */ at) =>
    2e-7 * Math.hypot(now.at[0] - run.frames.anchor[2 * at], now.at[1] - run.frames.anchor[2 * at + 1]);
  for (let at = frame, here = /** @type {typeof now | null} */ (now); here; at--) {
    const before = find(run, at - 1, id);
    const from = here.origin ?? before?.at;
    if (from && Math.hypot(from[0] - now.at[0], from[1] - now.at[1]) > noise(frame) + noise(at - 1) + 1e-15) {
      return { ...now, from, frame: at, phase: run.phases[run.frames.phase[at]].title };
    }
    here = before;
  }
  return { ...now, from: null, frame: -1, phase: "" };
}

/** A move in words and numbers, a line each. Values are read off the landscape, so only in 2-D.
 * @param {NonNullable<ReturnType<typeof lastMove>>} move
 * @param {Landscape} landscape @param {Problem} problem */
export function moveLines({ label, at, from, phase }, { axes, tiles }, { dim, maximize }) {
  const gap = from ? Math.hypot(from[0] - at[0], from[1] - at[1]) : 1;
  const digits = Math.min(12, 3 + Math.max(0, Math.floor(-Math.log10(gap))));
  /** @param {number[]} unit */
  const real = (unit) => unit.slice(0, Math.min(dim, 2)).map((share, i) => coordinate(axes[i], share));
  /** @param {number[]} unit */
  const words = (unit) => {
    const [x, y] = unit;
    const value = dim === 2 && valueAt(tileFor(tiles, { x, y, side: 0 }), x, y, maximize);
    return `(${real(unit).map((each) => short(each, digits)).join(", ")})${value === false ? "" : `, value about ${short(value)}`}`;
  };
  if (!from) return [`This ${label} has not moved yet`, `at ${words(at)}`];
  const distance = Math.hypot(...real(at).map((each, i) => each - real(from)[i]));
  return [`${label}: last moved ${short(distance)} in ${phase}`, `from ${words(from)}`, `to ${words(at)}`];
}
