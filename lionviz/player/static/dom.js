/** Building elements. Text always goes in as text, never as markup. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {string} [className] @param {...(Node | string)} children
 */
export function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} name @param {string} help @param {Node | string} face @param {() => void} action */
export function button(name, help, face, action) {
  const made = element("button", "", face);
  made.ariaLabel = name;
  made.title = help;
  made.addEventListener("click", action);
  return made;
}

/** Writes only a change, which spares the browser a layout. @param {Node} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @param {Element} node @param {string} name @param {string | number | boolean} value */
export function setAttribute(node, name, value) {
  if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value));
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/** A canvas that fills its box at the screen's resolution, drawn on in CSS pixels. */
export class Sheet {
  /** @param {string} className @param {string} description @param {() => void} onResize */
  constructor(className, description, onResize) {
    this.canvas = element("canvas");
    this.canvas.role = "img";
    this.canvas.ariaLabel = description;
    this.root = element("div", `lv-sheet ${className}`, this.canvas);
    this.width = this.height = 0;
    this.sharpness = 0; // pixels for each CSS pixel, if not the screen's
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      this.width = Math.floor(contentRect.width);
      this.height = Math.floor(contentRect.height);
      onResize();
    });
    this.observer.observe(this.root);
  }

  /** A cleared context, or null while there is no room to draw. */
  begin() {
    if (this.width < 20 || this.height < 10) return null;
    const ratio = this.sharpness || window.devicePixelRatio;
    const [width, height] = [Math.round(this.width * ratio), Math.round(this.height * ratio)];
    if (this.canvas.width !== width) this.canvas.width = width;
    if (this.canvas.height !== height) this.canvas.height = height;
    const context = contextOf(this.canvas);
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, this.width, this.height);
    context.lineJoin = context.lineCap = "round";
    return context;
  }

  destroy() {
    this.observer.disconnect();
  }
}

/** Text with a halo, readable over anything.
 * @param {CanvasRenderingContext2D} context @param {string} text @param {number} x @param {number} y
 * @param {string} colour @param {string} halo */
export function haloText(context, text, x, y, colour, halo) {
  context.lineWidth = 4;
  context.strokeStyle = halo;
  context.strokeText(text, x, y);
  context.fillStyle = colour;
  context.fillText(text, x, y);
}
