/** A run as the thing that it designs: a truss, a vessel or a route. */
import { setAttribute } from "./dom.js";
import { Panel } from "./panel.js";
import { route } from "./route.js";
import { truss } from "./truss.js";
import { vessel } from "./vessel.js";

/**
 * @typedef {{context: CanvasRenderingContext2D, width: number, height: number, text: number,
 *   panel: DesignPanel, frame: number, row: (name: string, glide?: boolean) => Float32Array}} Board
 *   `row` gives the present frame's numbers of one kind; they are NaN where there is no such design.
 */

export const DRAWINGS = { truss, vessel, route };
const CLICK_PIXELS = 10; // a pointer that travels further is dragging

/** The tool in hand, or "" where there is no map to edit. @param {import("./player.js").Player} player */
export function toolOf({ payload, listeners, tool }) {
  return payload.design?.kind === "route" && listeners.onEdit ? tool : "";
}

export class DesignPanel extends Panel {
  /** The map's cell under a pixel, as last drawn. @type {(x: number, y: number) => number[] | null} */
  cellAt = () => null;
  /** Walls being painted. @type {{cells: Map<string, number[]>, blocked: boolean} | null} */
  stroke = null;

  /** @param {import("./player.js").Player} player @param {number} index */
  constructor(player, index) {
    super(player, index, "The best design so far, and what is being tried");
    this.watchPointer();
  }

  /** @param {import("./scene.js").Moment} moment @param {number} calls */
  draw(moment, calls) {
    this.writeHeading(moment, calls);
    setAttribute(this.root, "data-tool", toolOf(this.player));
    const { design } = this.player.payload;
    const context = this.sheet.begin();
    const { frame, progress } = moment;
    if (!context || !design || frame < 0) return false;
    const frames = this.run.frames.nfev.length;
    /** @type {Board["row"]} */
    const row = (name, glide = true) => {
      const all = this.run.states[name];
      const size = all.length / frames;
      const [before, now] = [Math.max(0, frame - 1), frame].map((at) => all.subarray(at * size, (at + 1) * size));
      const left = glide ? (1 - progress) ** 2 : 0;
      return now.map((value, i) => value + ((before[i] - value) * left || 0));
    };
    const { width, height } = this.sheet;
    const board = { context, width, height, text: 16 * this.player.scale, panel: this, frame, row };
    if (design.kind === "truss") truss.draw(board, design);
    else if (design.kind === "vessel") vessel.draw(board, design);
    else route.draw(board, design);
    return false;
  }

  /** Dragging turns a tower or paints walls. Only a click moves the start or the goal. */
  watchPointer() {
    const { player } = this;
    const { canvas } = this.sheet;
    /** @type {number[] | null} */
    let last = null;
    let travelled = 0;
    canvas.addEventListener("pointerdown", ({ offsetX, offsetY, pointerId, button, isPrimary }) => {
      if (button || !isPrimary) return;
      const { design } = player.payload;
      const cell = this.cellAt(offsetX, offsetY);
      canvas.setPointerCapture(pointerId);
      [last, travelled] = [[offsetX, offsetY], 0];
      player.dragging = true;
      if (design?.kind !== "route" || !cell || toolOf(player) !== "walls") return;
      const blocked = !design.blocked[cell[1] * design.width + cell[0]];
      this.stroke = { cells: new Map([[`${cell}`, cell]]), blocked };
      player.redraw();
    });
    canvas.addEventListener("pointermove", ({ offsetX, offsetY, isPrimary }) => {
      if (!last || !isPrimary) return;
      const [dx, dy] = [offsetX - last[0], offsetY - last[1]];
      travelled += Math.hypot(dx, dy);
      for (let steps = Math.ceil(Math.hypot(dx, dy) * 2), i = 0; this.stroke && i < steps; i++) {
        const cell = this.cellAt(offsetX - (dx * i) / steps, offsetY - (dy * i) / steps);
        if (cell) this.stroke.cells.set(`${cell}`, cell);
      }
      player.turnBy(dx / 120, dy / 200);
      last = [offsetX, offsetY];
      player.redraw();
    });
    const release = () => {
      last = this.stroke = null;
      player.dragging = false;
    };
    canvas.addEventListener("pointerup", ({ offsetX, offsetY, isPrimary }) => {
      if (!last || !isPrimary) return;
      const [stroke, tool] = [this.stroke, toolOf(player)];
      const cell = travelled <= CLICK_PIXELS && this.cellAt(offsetX, offsetY);
      if (stroke) player.listeners.onEdit?.({ cells: [...stroke.cells.values()], blocked: stroke.blocked });
      else if (cell && tool && tool !== "walls") player.listeners.onEdit?.({ [tool]: cell });
      release();
    });
    canvas.addEventListener("pointercancel", () => {
      release();
      player.redraw();
    });
  }
}
