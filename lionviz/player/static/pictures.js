/** The applications' drawing modules. player/modules.py adds a line here for each. */

/**
 * @typedef {{context: CanvasRenderingContext2D, width: number, height: number, text: number,
 *   panel: import("./design-panel.js").DesignPanel, row: (name: string, glide?: boolean) => Float32Array}} Board
 *   `row("best.x")` and `row("tried.x")` give this frame's `x` from the application's `state`, or NaN.
 * @typedef {{move?: (x: number, y: number, dx: number, dy: number) => void,
 *   end: (x: number, y: number, clicked: boolean) => object | null}} Gesture `end` returns the edit.
 * @typedef {{label: string, help: string, instruction: string, first?: boolean, drags?: boolean,
 *   begin: (panel: Board["panel"], design: any, x: number, y: number) => Gesture | null}} Tool
 * @typedef {{label: string, shape: string, hue: string, size: number}} LegendEntry
 * @typedef {{draw: (board: Board, design: any) => void, legend: LegendEntry[], ramp?: string[],
 *   wide?: boolean, switches?: string[], tools?: Tool[],
 *   achieved?: (best: number, design: any) => string}} Picture
 *   A module's default export. `design` is the application's `describe()`. Wide racers stand above the chart.
 *   `achieved` words the headline, in place of the gain over today's design or the first.
 */

/** @type {Record<string, Picture>} */
export const PICTURES = {};
