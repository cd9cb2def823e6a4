/** A truss: thickness shows each bar's section, and colour how near it is to its stress limit. */
import { haloText } from "lionviz/dom.js";
import { clamp, short } from "lionviz/numbers.js";
import { drawMarker } from "lionviz/shapes.js";
import { font, mix } from "lionviz/theme.js";

/**
 * @typedef {import("lionviz/pictures.js").Board} Board
 * @typedef {{nodes: Float32Array, members: Int32Array, supports: Int32Array, loads: Float32Array,
 *   solid: boolean}} Truss Nodes and loads have three coordinates, z up.
 */

const STRESS = [[150, 178, 208], [47, 136, 200], [34, 160, 120], [240, 176, 0]]; // idle to the limit
const LIMIT = 1; // the payload has already allowed for rounding
const BENDING = 0.07; // the largest drawn displacement, as a share of the height

export default {
  legend: [
    { label: "load", shape: "line", hue: "violet", size: 1.2 },
    { label: "fixed to the ground", shape: "triangle", hue: "grey", size: 1 },
    { label: "overstressed bar", shape: "cross", hue: "red", size: 1 },
    { label: "thicker is heavier", shape: "line", hue: "sky", size: 2.4 },
  ],
  ramp: ["idle", ...STRESS.map((rgb) => `rgb(${rgb})`), "at its limit"],
  switches: ["deformed"],

  /** @param {Board} board @param {Truss & {still: boolean}} design */
  draw(board, design) {
    if (design.still) return drawOne(board, design, "tried", "", 0, board.width);
    if (board.width < board.height) {
      const found = !Number.isNaN(board.row("best.summary", false)[0]);
      return drawOne(board, design, found ? "best" : "tried", found ? "Best so far" : "Being tried", 0, board.width);
    }
    const half = board.width / 2;
    drawOne(board, design, "tried", "Being tried", 0, half);
    drawOne(board, design, "best", "Best so far", half, half);
  },
};

/** @param {number} ratio */
function stressColour(ratio) {
  const at = clamp(ratio, 0, 0.9999) * (STRESS.length - 1);
  const [from, to] = STRESS.slice(Math.floor(at));
  return `rgb(${mix(from, to, at % 1)})`;
}

/** @param {Board} board @param {Truss} design @param {string} which @param {string} title
 * @param {number} left @param {number} width */
function drawOne({ context, height, text, panel, row }, design, which, title, left, width) {
  const { theme, angles, switches, payload } = panel.player;
  const [weight, sway] = row(`${which}.summary`, false);
  const [sizes, shades, ratios] = [row(`${which}.size`), row(`${which}.stress`), row(`${which}.stress`, false)];
  const broken = ratios.filter((ratio) => ratio > LIMIT).length;
  const fault = broken ? `${broken} bar${broken > 1 ? "s" : ""} overstressed` : sway > LIMIT ? "sways too far" : "";
  const middle = left + width / 2;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.font = font(text * (width > 250 ? 1.2 : 0.95), 700);
  const weighs = Number.isNaN(weight) ? "none yet" : `${short(weight, 4)} ${payload.problem.unit}`;
  haloText(context, title ? `${title}: ${weighs}` : weighs, middle, height - text * 1.9, theme.text, theme.paper);
  if (Number.isNaN(weight)) return;
  context.font = font(text, 600);
  haloText(context, fault || "holds its load", middle, height - text * 0.6, theme.hues[fault ? "red" : "green"], theme.paper);

  const { nodes, members, loads, solid } = design;
  const extent = (/** @type {number} */ axis) => 2 * Math.max(...nodes.filter((_, i) => i % 3 === axis));
  const [tall, across] = [extent(2), Math.hypot(extent(0), extent(1))];
  const [turn, tilt] = solid ? [angles.turn, clamp(angles.tilt - 0.55, 0.02, 0.6)] : [0, 0];
  const room = height - text * 3.6;
  const scale = Math.min(room / (tall * 1.16 * Math.cos(tilt) + across * Math.sin(tilt)), width / (across * 1.32));
  /** Across, down and away, for a place and an offset. @param {number} node @param {ArrayLike<number>} by */
  const place = (node, by = [0, 0, 0]) => {
    const [x, y, z] = [0, 1, 2].map((axis) => nodes[3 * node + axis] + by[axis]);
    const depth = x * Math.sin(turn) + y * Math.cos(turn);
    const up = (z - tall * 0.06) * Math.cos(tilt) + depth * Math.sin(tilt);
    return [middle + (x * Math.cos(turn) - y * Math.sin(turn)) * scale, room / 2 - up * scale, depth];
  };
  const shifts = row(`${which}.shift`);
  const stretch = switches.deformed ? (BENDING * tall) / Math.max(...shifts.map(Math.abs), 1e-12) : 0;
  const shiftOf = (/** @type {number} */ node) => shifts.slice(3 * node, 3 * node + 3).map((d) => d * stretch);
  const spots = Array.from({ length: nodes.length / 3 }, (_, node) => place(node, shiftOf(node)));
  /** @param {number[]} from @param {number[]} to @param {string} colour @param {number} thickness */
  const line = (from, to, colour, thickness) => {
    context.beginPath();
    context.moveTo(from[0], from[1]);
    context.lineTo(to[0], to[1]);
    context.strokeStyle = colour;
    context.lineWidth = thickness;
    context.stroke();
  };

  const bars = Array.from(sizes, (_, bar) => ({ bar, from: spots[members[2 * bar]], to: spots[members[2 * bar + 1]] }));
  for (const { bar } of stretch ? bars : []) line(place(members[2 * bar]), place(members[2 * bar + 1]), theme.rule, 1.5);
  const unit = (tall * scale) / 42;
  for (const node of design.supports) {
    drawMarker(context, "triangle", spots[node][0], spots[node][1] + unit * 1.1, unit, theme.hues.grey, theme);
  }
  for (const { bar, from, to } of bars.sort((a, b) => b.from[2] + b.to[2] - a.from[2] - a.to[2])) {
    const thickness = 0.6 + 1.25 * unit * Math.sqrt(sizes[bar]);
    line(from, to, theme.paper, thickness + 1.5);
    line(from, to, ratios[bar] > LIMIT ? theme.hues.red : stressColour(shades[bar]), thickness);
  }
  for (const { from, to } of bars.filter(({ bar }) => ratios[bar] > LIMIT)) {
    const [x, y] = [0, 1].map((axis) => from[axis] * 0.62 + to[axis] * 0.38);
    drawMarker(context, "cross", x, y, unit * 0.8, theme.hues.red, theme);
  }
  for (let at = 0; at < loads.length; at += 3) {
    const [node, force] = [(at / 3) % spots.length, loads.subarray(at, at + 3)];
    const length = Math.hypot(...force);
    if (!length) continue;
    // A push is drawn arriving at its joint and a pull leaving it, so both stand above the top.
    const reach = ((force[2] < 0 ? -1 : 1) * tall * 0.11) / length;
    const far = place(node, shiftOf(node).map((shift, axis) => shift + force[axis] * reach));
    const [tail, tip] = reach < 0 ? [far, spots[node]] : [spots[node], far];
    const angle = Math.atan2(tip[1] - tail[1], tip[0] - tail[0]);
    line(tail, tip, theme.hues.violet, 3);
    for (const side of [-0.5, 0.5]) {
      line(tip, [tip[0] - unit * Math.cos(angle + side), tip[1] - unit * Math.sin(angle + side)], theme.hues.violet, 3);
    }
  }
}
