/** The pointer on a landscape: scroll to zoom, drag to pan or turn, double-click to see it all. */
import { WHOLE, inside, zoomed } from "./camera.js";
import { clamp } from "./numbers.js";

/** @param {import("./landscape-panel.js").LandscapePanel} panel */
export function watchGestures(panel) {
  const { player } = panel;
  const { canvas } = panel.sheet;
  /** @param {MouseEvent} event @returns {[number, number]} */
  const shares = ({ offsetX, offsetY }) => [
    (offsetX - panel.rect.x) / panel.rect.width,
    1 - (offsetY - panel.rect.y) / panel.rect.height,
  ];
  /** @type {[number, number] | null} */
  let held = null;

  canvas.addEventListener(
    "wheel",
    (event) => {
      if (panel.landscape.profile) return;
      event.preventDefault();
      const [u, v] = panel.in3d ? [0.5, 0.5] : shares(event);
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      const from = player.switches.follow ? panel.main.view : player.zoom;
      player.zoomTo(zoomed(from, u, v, Math.exp(clamp(pixels, -400, 400) * 0.003)));
    },
    { passive: false },
  );
  canvas.addEventListener("click", ({ offsetX, offsetY }) => {
    if (!panel.dragged && !player.payload.wall) panel.choose(offsetX, offsetY);
  });
  canvas.addEventListener("dblclick", () => player.zoomTo(WHOLE));
  canvas.addEventListener("pointerdown", (event) => {
    held = shares(event);
    panel.dragged = false;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const [u, v] = shares(event);
    panel.hover = Math.max(Math.abs(u - 0.5), Math.abs(v - 0.5)) <= 0.5 ? [u, v] : null;
    if (held && (player.dragging || Math.hypot(u - held[0], v - held[1]) > 0.01)) {
      const [du, dv] = [u - held[0], v - held[1]];
      const { x, y, side } = player.switches.follow ? panel.main.view : player.zoom;
      held = [u, v];
      player.dragging = panel.dragged = true;
      if (panel.in3d) player.turnBy(4 * du, -2 * dv);
      else if (side < 1) player.zoomTo(inside(x - du * side, y - dv * side, side));
    }
    player.redraw();
  });
  for (const type of ["pointerup", "pointercancel", "pointerleave"]) {
    canvas.addEventListener(type, () => {
      held = panel.hover = null;
      player.dragging = false;
      player.redraw();
    });
  }
}
