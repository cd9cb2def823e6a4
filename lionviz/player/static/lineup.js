/** Which of a payload's runs are on screen: all of them, one value of a slider, or a wall of values. */
/** @import { Payload, Run, Switches } from "./payload.js" */

/**
 * @typedef {Payload & {places: number[], others: Run[], wall: boolean, allSeeds: boolean, value: number}} Shown
 *   `places` are its runs' places in the whole payload, `others` the slider's other values, and
 *   `value` the place of the slider's own among them all.
 */

/** @param {Payload} whole @param {Switches} switches @param {unknown} wanted The slider's value.
 * @returns {Shown} */
export function lineup(whole, switches, wanted) {
  const { variation, runs, design } = whole;
  const all = [...runs.keys()];
  if (!variation) return { ...whole, places: all, others: [], wall: false, allSeeds: false, value: 0 };
  const { first, each } = variation;
  const varied = all.slice(first, first + each.length);
  const value = Math.max(0, each.findIndex((one) => one.value === wanted));
  if (variation.slides && (design || !switches.wall)) {
    const places = all.filter((place) => place === first + value || !varied.includes(place));
    const { verdict, references } = each[value];
    const others = varied.filter((place) => place !== first + value).map((place) => runs[place]);
    return { ...whole, runs: places.map((place) => runs[place]), verdict, references, places, others, wall: false, allSeeds: false, value };
  }
  const allSeeds = switches.all_seeds && varied.every((place) => runs[place].seeds);
  const onWall = varied.map((place, i) => {
    const { seeds } = runs[place];
    const medians = allSeeds && seeds ? { curve: seeds.curve, nfev: seeds.nfev } : {};
    return { ...runs[place], ...medians, id: `${place}`, title: each[i].label, colour: each[i].colour };
  });
  const { verdict, references } = variation;
  const told = allSeeds ? { verdict: "", references: { ...references, hits: [] } } : { verdict, references };
  return { ...whole, ...told, runs: onWall, places: varied, others: [], wall: true, allSeeds, value };
}
