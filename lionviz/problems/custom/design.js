/** Each variable on its range, and a bar for each constraint's slack. */
import { clamp, short } from "lionviz/numbers.js";
import { font } from "lionviz/theme.js";

/** @typedef {import("lionviz/pictures.js").Board} Board
 * @typedef {{x: number, y: number, width: number, height: number, text: number}} Cell
 * @typedef {{labels: string[], units: string[], ranges: number[][], now: number[] | null,
 *   rules: {name: string, equal: boolean}[], binds: number}} Design */

const LEAST_TEXT = 11; // pixels
const ROW = 2.3; // the least height of a row, in sizes of its text
const TALL_ROW = 3.3; // from this height a range has room for its ends
const COLUMN = 11; // the least width of a column, in sizes of its text
const HEADING = 1.7;
const ZERO = 0.25; // where along its bar a constraint has no slack

export default {
  legend: [
    { label: "best so far", shape: "circle", hue: "blue", size: 1 },
    { label: "today", shape: "diamond", hue: "orange", size: 1 },
    { label: "being tried", shape: "line", hue: "grey", size: 1 },
    { label: "slack", shape: "area", hue: "green", size: 1 },
    { label: "broken", shape: "area", hue: "red", size: 1 },
  ],
  wide: true,

  /** @param {Board} board @param {Design} design */
  draw(board, design) {
    const { context, row } = board;
    const which = Number.isNaN(row("best.x", false)[0]) ? "tried" : "best";
    const dim = design.labels.length;
    const [variables, rules] = arrange(board, [dim, design.rules.length]);
    context.textBaseline = "middle";

    const [values, shares, tried] = [row(`${which}.x`, false), row(`${which}.shares`), row("tried.shares", false)];
    heading(board, "Variables", variables, dim);
    variables.forEach((cell, i) => {
      words(board, cell, design.labels[i], `${short(values[i], 4)} ${design.units[i]}`.trim());
      drawRange(board, cell, design.ranges[i], design.now?.[i], shares[i], tried.filter((_, at) => at % dim === i));
    });
    if (!rules.length) return;

    const [slack, room] = [row(`${which}.slack`, false), row(`${which}.room`, false)];
    const order = design.rules.map((_, i) => i);
    // If some must be left out, those that are broken or tight stay.
    if (rules.length < order.length) order.sort((a, b) => (room[a] || 0) - (room[b] || 0));
    heading(board, "Constraints", rules, order.length);
    order.slice(0, rules.length).sort((a, b) => a - b).forEach((i, place) => {
      const { name, equal } = design.rules[i];
      words(board, rules[place], name, verdict(slack[i], room[i] < design.binds, equal));
      drawSlack(board, rules[place], equal ? Math.min(room[i], 0) : room[i]);
    });
  },
};

/** @param {number} slack @param {boolean} tight @param {boolean} equal */
function verdict(slack, tight, equal) {
  if (Number.isNaN(slack)) return "undefined";
  if (slack < 0) return `broken by ${short(-slack, 2)}`;
  return equal ? "holds" : tight ? "binds" : `slack ${short(slack)}`;
}

/** Cells for two lists, stacked if they are short, or else side by side at the largest text that fits.
 * What cannot fit is left out.
 * @param {Board} board @param {number[]} counts @returns {Cell[][]} */
function arrange({ width, height, text: largest }, counts) {
  let text = largest;
  const stacked = Math.min((height - 2 * text * HEADING) / (counts[0] + counts[1]), text * 4.4);
  if (stacked >= text * TALL_ROW) {
    return counts.map((count, list) =>
      Array.from({ length: count }, (_, i) => {
        const y = (list + 1) * text * HEADING + (list * counts[0] + i) * stacked;
        return { x: text * 0.7, y, width: width - text * 1.6, height: stacked, text };
      }),
    );
  }
  const rowsAt = () => Math.max(1, Math.floor((height - text * HEADING) / (text * ROW)));
  const room = () => Math.max(2, Math.floor(width / (text * COLUMN)));
  const wanted = () => counts.map((count) => Math.ceil(count / rowsAt()));
  while (text > LEAST_TEXT && wanted()[0] + wanted()[1] > room()) text -= 1;
  const columns = wanted();
  while (columns[0] + columns[1] > room()) columns[columns[0] > columns[1] ? 0 : 1] -= 1;
  const rows = counts.map((count, list) => Math.min(rowsAt(), Math.ceil(count / (columns[list] || 1))));
  const step = Math.min((height - text * HEADING) / Math.max(...rows), text * 4.4);
  const across = width / (columns[0] + columns[1]);
  return counts.map((count, list) =>
    Array.from({ length: Math.min(count, rows[list] * columns[list]) }, (_, i) => ({
      x: (list * columns[0] + Math.floor(i / rows[list])) * across + text * 0.7,
      y: text * HEADING + (i % rows[list]) * step,
      width: across - text * 1.6,
      height: step,
      text,
    })),
  );
}

/** @param {Board} board @param {string} title @param {Cell[]} cells @param {number} count */
function heading({ context, panel }, title, cells, count) {
  const [{ x, y, text, width }] = cells;
  context.font = font(text, 600);
  context.textAlign = "left";
  context.fillStyle = panel.player.theme.muted;
  context.fillText(cells.length < count ? `${title} (${cells.length} of ${count})` : title, x, y - text * 0.8, width);
}

/** A name on the left, cut short if need be, and its value on the right.
 * @param {Board} board @param {Cell} cell @param {string} name @param {string} value */
function words({ context, panel }, { x, y, width, text }, name, value) {
  context.fillStyle = panel.player.theme.text;
  context.font = font(text, 600);
  context.textAlign = "right";
  context.fillText(value, x + width, y + text * 0.6, width * 0.7);
  const room = width - Math.min(context.measureText(value).width, width * 0.7) - text / 2;
  context.font = font(text);
  const fits = Math.floor((name.length * room * 1.1) / context.measureText(name).width);
  const tail = Math.floor(fits / 3); // long names often differ only at the end
  const cut = `${name.slice(0, Math.max(1, fits - tail - 1))}…${name.slice(name.length - tail)}`;
  context.textAlign = "left";
  context.fillText(fits < name.length ? cut : name, x, y + text * 0.6, room);
}

/** @param {Board} board @param {Cell} cell @param {number[]} ends @param {number | undefined} today
 * @param {number} best @param {Float32Array} tried */
function drawRange({ context, panel }, { x, y, width, height, text }, ends, today, best, tried) {
  const { theme } = panel.player;
  const middle = y + text * 1.65;
  const at = (/** @type {number} */ share) => x + width * clamp(share, 0, 1);
  context.fillStyle = theme.rule;
  context.fillRect(x, middle - text * 0.12, width, text * 0.24);
  context.fillStyle = theme.hues.grey;
  context.globalAlpha = 0.6;
  for (const share of tried) context.fillRect(at(share) - 0.75, middle - text * 0.35, 1.5, text * 0.7);
  context.globalAlpha = 1;
  if (today !== undefined) {
    context.fillStyle = theme.hues.orange;
    context.beginPath();
    for (const [dx, dy] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) context.lineTo(at(today) + dx * text * 0.62, middle + dy * text * 0.62);
    context.fill();
  }
  context.fillStyle = theme.hues.blue;
  context.strokeStyle = theme.paper;
  context.lineWidth = 1.5;
  context.beginPath();
  context.arc(at(best), middle, text * 0.32, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
  if (height < text * TALL_ROW) return;
  context.font = font(text * 0.8);
  context.fillStyle = theme.muted;
  ends.forEach((end, side) => {
    context.textAlign = side ? "right" : "left";
    context.fillText(short(end, 5), x + side * width, middle + text);
  });
}

/** Slack grows to the right of the limit, and a breach to its left.
 * @param {Board} board @param {Cell} cell @param {number} room */
function drawSlack({ context, panel }, { x, y, width, text }, room) {
  const { theme } = panel.player;
  const [top, thick, zero] = [y + text * 1.42, text * 0.46, x + width * ZERO];
  context.fillStyle = theme.rule;
  context.fillRect(x, top, width, thick);
  context.fillStyle = theme.hues[room < 0 ? "red" : "green"];
  context.fillRect(zero, top, room < 0 ? Math.min(-4, room * width * ZERO) : room * width * (1 - ZERO), thick);
  context.fillStyle = theme.text;
  context.fillRect(zero - 1, top - text * 0.15, 2, thick + text * 0.3);
}
