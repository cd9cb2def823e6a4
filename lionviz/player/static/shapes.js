/** Marker shapes, about one unit in radius. */
/** @import { Theme } from "./theme.js" */

/** @param {number} r */
const circle = (r) => `M${r},0A${r},${r} 0 1 0 ${-r},0A${r},${r} 0 1 0 ${r},0Z`;
const star = Array.from({ length: 10 }, (_, i) => {
  const [r, angle] = [i % 2 ? 0.58 : 1.35, (i * Math.PI) / 5];
  return `${i ? "L" : "M"}${r * Math.sin(angle)},${-r * Math.cos(angle)}`;
}).join("");

/** @type {Record<string, {path: Path2D, open: boolean}>} */
const SHAPES = Object.fromEntries(
  Object.entries({
    circle: circle(1),
    dot: circle(0.5),
    square: "M-.88,-.88H.88V.88H-.88Z",
    diamond: "M0,-1.25L1.1,0L0,1.25L-1.1,0Z",
    triangle: "M0,-1.25L1.2,.85H-1.2Z",
    wedge: "M0,1.25L1.2,-.85H-1.2Z",
    star: `${star}Z`,
    crown: "M-1,.8L-1.2,-.7L-.52,-.05L0,-1.05L.52,-.05L1.2,-.7L1,.8Z",
    ring: circle(0.95),
    cross: "M-.8,-.8L.8,.8M-.8,.8L.8,-.8",
    slash: "M-1.1,1.1L1.1,-1.1",
    plus: "M-1,0H1M0,-1V1",
    optimum: "M-2.2,0H-1M1,0H2.2M0,-2.2V-1M0,1V2.2",
    best: "M-1.6,-.8V-1.6H-.8M.8,-1.6H1.6V-.8M1.6,.8V1.6H.8M-.8,1.6H-1.6V.8",
  }).map(([name, outline]) => [
    name,
    { path: new Path2D(outline), open: name === "ring" || !outline.endsWith("Z") },
  ]),
);

const SMALLEST_OPEN = 4.6; // pixels of radius; the strokes of a smaller cross run together

/** Whether a shape is drawn in strokes, and not filled. @param {string} shape */
export const isOpen = (shape) => SHAPES[shape]?.open ?? false;

/** @param {CanvasRenderingContext2D} context @param {string} shape @param {number} x
 * @param {number} y @param {number} size @param {string} colour @param {Theme} theme */
export function drawMarker(context, shape, x, y, size, colour, theme) {
  const { path, open } = SHAPES[shape] ?? SHAPES.circle;
  const radius = open ? Math.max(size, SMALLEST_OPEN) : size;
  context.save();
  context.translate(x, y);
  context.scale(radius, radius);
  // Gold is too pale for a pale landscape without a dark edge.
  const pale = theme.name === "light" && colour === theme.hues.gold;
  context.strokeStyle = pale ? theme.text : theme.outline;
  context.lineWidth = (open ? 3.8 : shape === "dot" ? 1.2 : 2.2) / radius;
  context.stroke(path);
  if (open) {
    context.strokeStyle = colour;
    context.lineWidth = 2.1 / radius;
    context.stroke(path);
  } else {
    context.fillStyle = colour;
    context.fill(path);
  }
  context.restore();
}

/** Sets the pen for a role's lines. @param {CanvasRenderingContext2D} context
 * @param {{shape: string, size: number}} role @param {string} colour */
export function setPen(context, { shape, size }, colour) {
  context.strokeStyle = context.fillStyle = colour;
  context.lineWidth = (shape === "line" ? 2.4 : 1.7) * size;
  context.setLineDash(shape === "dashed" ? [5, 5] : []);
}
