/** A pressure vessel to scale, beside a person, over a gauge for each of its four rules. */
import { clamp, short } from "lionviz/numbers.js";
import { font } from "lionviz/theme.js";

/** @typedef {import("lionviz/pictures.js").Board} Board */

const PERSON = 69; // inches
const GAUGE_END = 1.25; // of the limit
const LINE = 1.25; // of the text's size

export default {
  legend: [
    { label: "best tank so far", shape: "area", hue: "blue", size: 1 },
    { label: "being tried", shape: "dashed", hue: "grey", size: 1 },
    { label: "a rule's limit", shape: "line", hue: "ink", size: 1 },
  ],
  wide: true,

  /** @param {Board} board @param {{rules: string[]}} design */
  draw(board, { rules }) {
    const { context, width, height, text, panel, row } = board;
    const { theme } = panel.player;
    const which = Number.isNaN(row("best.size", false)[0]) ? "tried" : "best";
    const [wall, ends, radius, length] = row(`${which}.size`);
    // The sizes are written under the floor, because a small or thin tank has no room for them.
    const lines = captionLines(board, row(`${which}.size`, false));
    const below = text * (5.2 + LINE * lines.length);
    const [room, floor] = [width - 24, Math.min(height - below, height * 0.42 + width * 0.15)];
    const scale = Math.min(room / Math.max(length + 2 * radius + 50, 330), (floor - text / 2) / Math.max(2 * radius + 2 * wall, 125));
    const middle = width / 2 + 18 * scale;
    /** @param {number} r @param {number} straight @param {number} side @param {number} cap */
    const outline = (r, straight, side, cap) => {
      const [y, half] = [floor - (r + wall) * scale, (straight * scale) / 2];
      context.beginPath();
      for (const end of [1, -1]) {
        context.lineTo(middle + end * half, y - end * (r + side) * scale);
        context.arc(middle + end * half, y, (r + cap) * scale, (-end * Math.PI) / 2, (end * Math.PI) / 2);
        context.lineTo(middle + end * half, y + end * (r + side) * scale);
      }
      context.closePath();
    };
    context.fillStyle = theme.hues.blue;
    outline(radius, length, wall, ends);
    context.fill();
    context.fillStyle = `color-mix(in srgb, ${theme.hues.blue} 14%, ${theme.paper})`;
    outline(radius, length, 0, 0);
    context.fill();
    const [, , triedRadius, triedLength] = row("tried.size");
    context.setLineDash([6, 6]);
    context.lineWidth = 1.5;
    context.strokeStyle = context.fillStyle = theme.hues.grey;
    outline(triedRadius, triedLength, 0, 0);
    if (which === "best") context.stroke();
    context.setLineDash([]);
    context.fillRect(0, floor, width, 2);
    drawPerson(context, middle - (length / 2 + radius + 20) * scale, floor, PERSON * scale);

    context.textAlign = "center";
    context.textBaseline = "middle";
    context.fillStyle = theme.text;
    lines.forEach((words, line) => context.fillText(words, width / 2, floor + (line + 0.75) * text * LINE, width - text));
    drawGauges(board, rules, row(`${which}.ratios`, false), floor + text * (1.3 + LINE * lines.length));
  },
};

/** The tank's sizes in words, on one line if they fit. It also sets their font.
 * @param {Board} board @param {Float32Array} size */
function captionLines({ context, width, text }, size) {
  const [wall, ends, radius, length] = size.map((inches) => Number(inches.toPrecision(4)));
  context.font = font(text, 600);
  const lines = [
    `radius ${short(radius)} in, cylinder ${short(length)} in long`,
    `steel ${short(wall, 4)} in thick, ${short(ends, 4)} in at the ends`,
  ];
  // The choice goes by the room alone, so that the picture does not jump as the digits change.
  return width > text * 38 ? [lines.join("; ")] : lines;
}

/** @param {CanvasRenderingContext2D} context @param {number} x @param {number} floor
 * @param {number} tall */
function drawPerson(context, x, floor, tall) {
  context.beginPath();
  context.arc(x, floor - tall * 0.925, tall * 0.075, 0, 2 * Math.PI);
  context.roundRect(x - tall * 0.11, floor - tall * 0.83, tall * 0.22, tall * 0.4, tall * 0.05);
  for (const leg of [-0.085, 0.01]) context.rect(x + leg * tall, floor - tall * 0.48, tall * 0.075, tall * 0.48);
  context.fill();
}

/** @param {Board} board @param {string[]} rules @param {Float32Array} ratios @param {number} top */
function drawGauges({ context, width, text, panel }, rules, ratios, top) {
  const { theme } = panel.player;
  const length = width / 2 - text * 1.5;
  context.font = font(text);
  rules.forEach((rule, i) => {
    const [x, y] = [((i % 2) * width) / 2 + text / 2, top + Math.floor(i / 2) * text * 2.2];
    const broken = ratios[i] > 1; // the payload has already allowed for rounding
    const share = `${short(100 * ratios[i], broken ? 4 : 3)}%`;
    context.fillStyle = theme.text;
    const verdict = broken ? `${share === "100%" ? "just" : share} broken` : `${share} used`;
    const [named, judged] = [rule, verdict].map((words) => context.measureText(words).width);
    const squeeze = Math.min(1, (length - text / 2) / (named + judged));
    context.textAlign = "left";
    context.fillText(rule, x, y, named * squeeze);
    context.textAlign = "right";
    context.fillText(verdict, x + length, y, judged * squeeze);
    context.fillStyle = theme.rule;
    context.fillRect(x, y + text * 0.65, length, text * 0.45);
    context.fillStyle = theme.hues[broken ? "red" : "green"];
    context.fillRect(x, y + text * 0.65, length * clamp(ratios[i] / GAUGE_END, 0, 1), text * 0.45);
    context.fillStyle = theme.text;
    context.fillRect(x + length / GAUGE_END - 1, y + text * 0.5, 2, text * 0.75);
  });
}
