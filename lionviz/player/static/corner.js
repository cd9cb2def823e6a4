/** A corner of the landscape for an inset, where it hides none of the marks. */
import { sharesOf } from "./camera.js";
import { pictureOf } from "./payload.js";
/** @import { Landscape, Run, Window } from "./payload.js" */

/** @typedef {{left: boolean, top: boolean, share: number}} Corner */

const MARGIN = 0.045; // of the picture's side, for the gap to its edge and a marker's own size
const SMALLER = 0.7;
const CORNERS = [[false, true], [true, true], [false, false], [true, false]];

/** Every marker's place in shares of the window, or only those that stay from phase to phase.
 * @param {Run} run @param {number} frame @param {Landscape} landscape @param {Window} view @param {boolean} lasting */
export function markers(run, frame, { optima }, view, lasting) {
  const marks = frame < 0 ? [] : pictureOf(run, frame).marks.filter(({ kind, role }) => kind === "point" && (role.member || !lasting));
  return [optima, run.frames.best.subarray(2 * frame, 2 * frame + 2), ...marks.map(({ a }) => a)].flatMap((places) =>
    Array.from({ length: places.length / 2 }, (_, i) => sharesOf(view, places[2 * i], places[2 * i + 1])),
  );
}

/** The present corner if it is still clear, else another, else a smaller one, else null.
 * @param {[number, number][]} points @param {number} share @param {Corner | null} present @returns {Corner | null} */
export function clearCorner(points, share, present) {
  const order = present ? [[present.left, present.top], ...CORNERS] : CORNERS;
  const corners = [share, share * SMALLER].flatMap((size) => order.map(([left, top]) => ({ left, top, share: size })));
  const inReach = (/** @type {number} */ gap, /** @type {number} */ size) => gap > 0 && gap < size + MARGIN;
  return corners.find(({ left, top, share: size }) =>
    !points.some(([u, v]) => inReach(left ? u : 1 - u, size) && inReach(top ? 1 - v : v, size))) ?? null;
}
