/** Windows onto the unit square, and gliding from one to another across many powers of ten. */
import { clamp } from "./numbers.js";
/** @import { Window } from "./payload.js" */

/** @type {Window} */
export const WHOLE = { x: 0.5, y: 0.5, side: 1 };
const SMALLEST_SIDE = 1e-10;

/** @param {number} x @param {number} y @param {number} side @returns {Window} */
export function inside(x, y, side) {
  const half = clamp(side, SMALLEST_SIDE, 1) / 2;
  return { x: clamp(x, half, 1 - half), y: clamp(y, half, 1 - half), side: 2 * half };
}

/** A position as shares of a window, from its bottom left.
 * @param {Window} view @param {number} x @param {number} y @returns {[number, number]} */
export function sharesOf(view, x, y) {
  return [(x - view.x) / view.side + 0.5, (y - view.y) / view.side + 0.5];
}

/** The window scaled about the place (u, v), given in shares of it.
 * @param {Window} view @param {number} u @param {number} v @param {number} factor */
export function zoomed(view, u, v, factor) {
  const side = clamp(view.side * factor, SMALLEST_SIDE, 1);
  const gain = view.side - side;
  return inside(view.x + (u - 0.5) * gain, view.y + (v - 0.5) * gain, side);
}

/** Moves `share` of the way to `goal`. It zooms out until the goal is in view, then pans and zooms in.
 * @param {Window} view @param {Window} goal @param {number} share */
export function towards(view, goal, share) {
  const [dx, dy] = [view.x - goal.x, view.y - goal.y];
  const distance = Math.max(Math.abs(dx), Math.abs(dy));
  const arrived = distance < goal.side * 0.006 && Math.abs(Math.log(view.side / goal.side)) < 0.01;
  if (arrived || share >= 1) return goal;
  const inSight = goal.side + 2 * distance <= view.side * 1.001 && view.side > goal.side * 1.002;
  const wanted = inSight ? goal.side : Math.min(1, goal.side + 2 * distance);
  const side = view.side * (wanted / view.side) ** share;
  const left = inSight
    ? (side - goal.side) / (view.side - goal.side) // keeps it in sight, even against a wall
    : 1 - share * Math.min(1, (2 * side) / distance);
  return inside(goal.x + dx * left, goal.y + dy * left, side);
}
