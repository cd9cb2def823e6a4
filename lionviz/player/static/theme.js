/** The player's colours. Hues stay apart for colour-blind viewers, and shapes repeat what they say. */

/** @typedef {typeof LIGHT} Theme */

export const LIGHT = {
  name: "light",
  paper: "#ffffff",
  text: "#1c2430",
  muted: "#566173",
  rule: "#dde2ea",
  outline: "#ffffff",
  best: [255, 253, 244], // the landscape runs from here, through `middle`, to `worst`
  middle: [212, 226, 226],
  worst: [150, 171, 196],
  contour: [84, 106, 134],
  wall: [205, 213, 224], // the sides of the 3-D block
  undefinedArea: [226, 214, 214],
  infeasible: [214, 84, 84], // washed over the ground that breaks a constraint
  limit: [150, 28, 44],
  faded: 0.45, // the opacity of a mark that steps back
  /** @type {Record<string, string>} */
  hues: {
    blue: "#0b63c5", orange: "#e2600a", green: "#008a5e", pink: "#cc3d94", gold: "#f5b400",
    sky: "#1ba3dd", red: "#c81e2b", violet: "#7048d6", ink: "#1c2430", grey: "#4d5868",
  },
};

/** @type {Theme} */
export const DARK = {
  name: "dark",
  paper: "#10151d",
  text: "#eef2f7",
  muted: "#a3aebf",
  rule: "#2c3544",
  outline: "#0a0e14",
  best: [10, 15, 26],
  middle: [30, 52, 72],
  worst: [76, 98, 122],
  contour: [132, 160, 190],
  wall: [32, 41, 55],
  undefinedArea: [62, 44, 48],
  infeasible: [190, 62, 74],
  limit: [255, 160, 160],
  faded: 0.55,
  hues: {
    blue: "#5aa9ff", orange: "#ff9140", green: "#2fd6a0", pink: "#ff86c8", gold: "#ffd23f",
    sky: "#8fe0ff", red: "#ff6670", violet: "#b49bff", ink: "#f4f7fb", grey: "#c5cedb",
  },
};

const GROUP_HUES = ["blue", "orange", "green", "pink", "violet", "gold", "sky", "red", "ink", "grey"];

/** @param {Theme} theme @param {number} group */
export function groupColour(theme, group) {
  return theme.hues[GROUP_HUES[Math.abs(group) % GROUP_HUES.length]];
}

const PHASE_HUES = ["grey", "violet", "gold", "sky", "green", "pink", "orange", "blue", "red", "ink"];

/** @param {Theme} theme @param {number} place Among a run's costly phases. */
export function phaseColour(theme, place) {
  return theme.hues[PHASE_HUES[place % PHASE_HUES.length]];
}

/** A colour between two. @param {number[]} from @param {number[]} to @param {number} share */
export const mix = (from, to, share) => from.map((value, i) => value + (to[i] - value) * share);
/** As an opaque pixel of an image. @param {number[]} rgb */
export const packed = ([r, g, b]) => (255 << 24) | (b << 16) | (g << 8) | r;

/** @param {number} pixels @param {number} [weight] */
export function font(pixels, weight = 400) {
  return `${weight} ${pixels}px "Source Sans", "Source Sans Pro", system-ui, sans-serif`;
}
