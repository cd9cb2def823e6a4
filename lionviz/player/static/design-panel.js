/** A run as the thing that it designs, drawn by its application's picture. */
import { setAttribute } from "./dom.js";
import { Panel } from "./panel.js";

const CLICK_PIXELS = 10; // a pointer that travels further is dragging

export class DesignPanel extends Panel {
  /** The edit that the pointer is making. @type {import("./pictures.js").Gesture | null} */
  gesture = null;

  /** @param {import("./player.js").Player} player @param {number} index */
  constructor(player, index) {
    super(player, index, "The best design so far, and what is being tried");
    this.watchPointer();
  }

  /** @param {import("./scene.js").Moment} moment @param {number} calls */
  draw(moment, calls) {
    this.writeHeading(moment, calls);
    setAttribute(this.root, "data-drags", Boolean(this.player.tool?.drags));
    const { design } = this.player.payload;
    const context = this.sheet.begin();
    const { frame, progress } = moment;
    if (!context || !design || frame < 0) return false;
    const frames = this.run.frames.nfev.length;
    /** @type {import("./pictures.js").Board["row"]} */
    const row = (name, glide = true) => {
      const all = this.run.states[name];
      const size = all.length / frames;
      const [before, now] = [Math.max(0, frame - 1), frame].map((at) => all.subarray(at * size, (at + 1) * size));
      const left = glide ? (1 - progress) ** 2 : 0;
      return now.map((value, i) => value + ((before[i] - value) * left || 0));
    };
    const { width, height } = this.sheet;
    this.player.picture?.draw({ context, width, height, text: 16 * this.player.scale, panel: this, row }, design);
    return false;
  }

  /** The pointer uses the tool in hand, and dragging also turns a solid design. */
  watchPointer() {
    const { player } = this;
    const { canvas } = this.sheet;
    /** @type {number[] | null} */
    let last = null;
    let travelled = 0;
    canvas.addEventListener("pointerdown", ({ offsetX, offsetY, pointerId, button, isPrimary }) => {
      if (button || !isPrimary) return;
      canvas.setPointerCapture(pointerId);
      [last, travelled] = [[offsetX, offsetY], 0];
      player.dragging = true;
      this.gesture = player.tool?.begin(this, player.payload.design, offsetX, offsetY) ?? null;
      player.redraw();
    });
    canvas.addEventListener("pointermove", ({ offsetX, offsetY, isPrimary }) => {
      if (!last || !isPrimary) return;
      const [dx, dy] = [offsetX - last[0], offsetY - last[1]];
      travelled += Math.hypot(dx, dy);
      this.gesture?.move?.(offsetX, offsetY, dx, dy);
      player.turnBy(dx / 120, dy / 200);
      last = [offsetX, offsetY];
      player.redraw();
    });
    const release = () => {
      last = this.gesture = null;
      player.dragging = false;
    };
    canvas.addEventListener("pointerup", ({ offsetX, offsetY, isPrimary }) => {
      if (!last || !isPrimary) return;
      const edit = this.gesture?.end(offsetX, offsetY, travelled <= CLICK_PIXELS);
      if (edit) player.listeners.onEdit?.(edit);
      release();
    });
    canvas.addEventListener("pointercancel", () => {
      release();
      player.redraw();
    });
  }
}
