/** The algorithm's pseudocode, with the lines of the phase on screen lit. */
import { element, setAttribute } from "./dom.js";

export class Pseudocode {
  root = element("ol", "lv-code");
  /** @type {import("./payload.js").Run | null} */
  run = null;
  phase = -1;

  /** @param {import("./payload.js").Run} run @param {number} frame */
  draw(run, frame) {
    const phase = run.frames.phase[frame] ?? -2; // with no frame, no line is lit
    if (run === this.run && phase === this.phase) return;
    if (run !== this.run) {
      this.root.replaceChildren(...run.code.map(([, line]) => element("li", "", line)));
      setAttribute(this.root, "aria-label", `${run.title} in pseudocode`);
      setAttribute(this.root, "style", `--lv-run: ${run.colour}`);
    }
    [this.run, this.phase] = [run, phase];
    const lines = /** @type {HTMLElement[]} */ ([...this.root.children]);
    lines.forEach((line, i) => setAttribute(line, "aria-current", run.code[i][0] === phase));
    const lit = lines.find((_, i) => run.code[i][0] === phase);
    if (lit) this.root.scrollTop = lit.offsetTop - this.root.clientHeight / 2;
  }
}
