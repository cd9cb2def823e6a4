/** All the seeds of one setting: each run's best point as it moves, and where it ends. */
import { count, short } from "./numbers.js";
import { countUpTo } from "./payload.js";
import { drawAt } from "./scene.js";
/** @import { Seeds } from "./payload.js" */

const TRAIL_STEPS = 3;

/** @param {Seeds} seeds @returns {import("./pictures.js").LegendEntry[]} */
export function seedsLegend({ target }) {
  return [
    { label: "a run's best point", shape: "circle", hue: "orange", size: 0.8 },
    ...(target === null ? [] : [{ label: `found the optimum (error below ${short(target)})`, shape: "star", hue: "blue", size: 0.9 }]),
    { label: "where it ends", shape: "ring", hue: "ink", size: 0.8 },
  ];
}

/** @param {Seeds["paths"][number]} path @param {number} calls */
const hasFound = ({ hit }, calls) => hit >= 0 && hit <= calls;

/** How many have found the optimum, or nothing if it is not known. @param {Seeds} seeds @param {number} calls */
export function shareFound({ paths, target }, calls) {
  if (target === null) return "";
  const found = paths.filter((path) => hasFound(path, calls)).length;
  return `${count(found)} of ${count(paths.length)} found: ${count((100 * found) / paths.length)}%`;
}

/** @param {import("./scene.js").Easel} easel @param {Seeds} seeds @param {number} calls */
export function drawSeeds(easel, { paths }, calls) {
  const { context, theme } = easel;
  context.globalAlpha = 0.45;
  for (const { places } of paths) drawAt(easel, "ring", places[places.length - 2], places[places.length - 1], 1.3, theme.text);
  for (const path of paths) {
    const now = countUpTo(path.calls, calls) - 1;
    const found = hasFound(path, calls);
    // Its last few places fade behind it, until the run stops moving.
    for (let step = Math.max(0, now - (now < path.calls.length - 1 ? TRAIL_STEPS : 0)); step <= now; step++) {
      context.globalAlpha = step === now ? 1 : 0.35;
      const shape = step < now ? "dot" : found ? "star" : "circle";
      drawAt(easel, shape, path.places[2 * step], path.places[2 * step + 1], found ? 1.3 : 1, theme.hues[found ? "blue" : "orange"]);
    }
  }
  context.globalAlpha = 1;
}
