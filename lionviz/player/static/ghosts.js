/** A replaced run's curve stays on the chart as a dotted "ghost", until the problem changes. */
/** @import { Payload, Run } from "./payload.js" */

/** @typedef {Pick<Run, "id" | "colour" | "curve" | "nfev"> & {change: string}} Ghost */

/** The ghosts once `payload` has replaced `previous`, the newest last.
 * @param {Ghost[]} ghosts @param {Payload | null} previous @param {Payload} payload @returns {Ghost[]} */
export function ghostsAfter(ghosts, previous, { runs, problem }) {
  if (problem.key !== previous?.problem.key) return [];
  const made = runs.flatMap((run) => {
    const old = previous.runs.find(({ id, key }) => id === run.id && key !== run.key);
    if (!old) return [];
    const { id, colour, nfev, settings } = old;
    const changes = Object.keys(settings)
      .filter((name) => settings[name] !== run.settings[name])
      .map((name) => `${name.replaceAll("_", " ")} = ${settings[name]}`);
    // Copied, because a view would keep the whole of the old payload alive.
    const curve = { nfev: old.curve.nfev.slice(), best: old.curve.best.slice() };
    return [{ id, colour, nfev, curve, change: changes.length > 2 ? "other settings" : changes.join(", ") }];
  });
  const among = (/** @type {{id: string}[]} */ list, /** @type {string} */ id) => list.some((each) => each.id === id);
  return [...ghosts.filter(({ id }) => among(runs, id) && !among(made, id)), ...made];
}
