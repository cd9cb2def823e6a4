/** The runs' panels, of the right kind and in the right places, and a remark under them. */
import { DesignPanel } from "./design-panel.js";
import { element, setAttribute, setText } from "./dom.js";
import { LandscapePanel } from "./landscape-panel.js";
import { VariablesPanel } from "./variables.js";

const [HEADING, GAP] = [23, 7]; // pixels at the player's usual size, as player.css has them for a wall

export class Stage {
  /** @type {(LandscapePanel | DesignPanel | VariablesPanel)[]} */
  panels = [];
  room = { width: 0, height: 0 };

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.grid = element("div", "lv-panels");
    this.remark = element("p", "lv-remark");
    this.root = element("div", "lv-stage", this.grid, this.remark);
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      this.room = contentRect;
      player.redraw();
    });
    this.observer.observe(this.grid);
  }

  arrange() {
    const { player } = this;
    const { runs, design, problem, variation, wall, view } = player.payload;
    const Kind = design ? DesignPanel : player.showsVariables ? VariablesPanel : LandscapePanel;
    const whose = variation ? "the best point of all these runs" : runs.length > 1 ? "each run's best point" : "the best point";
    const slice = problem.slice && Kind === LandscapePanel && `A slice through ${whose}, along ${problem.slice} of ${problem.dim} variables.`;
    setText(this.remark, [problem.caveat && `${problem.label}.`, view.waiting ?? slice].filter(Boolean).join(" "));
    const isGrid = wall && variation?.each[0].cell.length === 2;
    setAttribute(player.root, "data-layout", isGrid || (!wall && runs.length === 4) ? "square" : wall || runs.length > 1 ? "row" : "one");
    setAttribute(player.root, "data-runs", wall ? "wall" : runs.length);
    setAttribute(player.root, "data-variables", Kind === VariablesPanel);
    if (this.panels.length !== runs.length || !(this.panels[0] instanceof Kind)) {
      for (const { sheet } of this.panels) sheet.destroy();
      this.panels = runs.map((_, index) => new Kind(player, index));
      this.grid.replaceChildren(...this.panels.map(({ root }) => root));
    }
    setAttribute(this.grid, "style", wall ? this.#wallStyle(isGrid, Kind === LandscapePanel && problem.dim > 1) : "");
    this.panels.forEach(({ root }, i) => {
      const area = isGrid && variation ? `${variation.each[i].cell[1] + 1} / ${variation.each[i].cell[0] + 1}` : "";
      if (root.dataset.cell !== area) root.style.gridArea = root.dataset.cell = area;
    });
  }

  /** As many columns as make the pictures largest. @param {boolean} isGrid @param {boolean} square */
  #wallStyle(isGrid, square) {
    const { payload: { runs, variation }, scale } = this.player;
    const { width, height } = this.room;
    const extent = (/** @type {number} */ axis) => 1 + Math.max(...(variation?.each ?? []).map(({ cell }) => cell[axis]));
    const shapes = isGrid ? [[extent(0), extent(1)]] : runs.map((_, i) => [Math.ceil(runs.length / (i + 1)), i + 1]);
    const sideOf = (/** @type {number[]} */ [columns, rows]) =>
      Math.floor(Math.min((width + GAP * scale) / columns - GAP * scale, (height + GAP * scale) / rows - (HEADING + GAP) * scale));
    const shape = shapes.reduce((best, each) => (sideOf(each) > sideOf(best) ? each : best));
    const column = square ? `${Math.max(20, sideOf(shape))}px` : "minmax(0, 1fr)";
    return `--lv-columns: repeat(${shape[0]}, ${column}); --lv-rows: repeat(${shape[1]}, minmax(0, 1fr)); --lv-side: ${square ? column : "100%"}`;
  }

  destroy() {
    this.observer.disconnect();
    for (const { sheet } of this.panels) sheet.destroy();
  }
}
