/** A clip or a picture for slides. A second player, off the screen and of a slide's shape, is filmed. */
import { contextOf, element } from "./dom.js";
import { Player } from "./player.js";
import { paint } from "./snapshot.js";

/** @typedef {"whole" | "opening" | "here"} Part */

const [WIDTH, HEIGHT] = [1280, 720];
const SECONDS = 10;
const HOLD_SECONDS = 1; // on the last picture
const VIDEO_TYPES = ["video/mp4;codecs=avc1", "video/webm;codecs=vp9", "video/webm", "video/mp4"];
const SQUARES = [[720, 820], [1200, 730], [1440, 610], [900, 980]]; // a picture's size for 1 to 4 landscapes
const SHARPNESS = 2.5;

const nextPicture = () => new Promise(requestAnimationFrame);

class Slide {
  canvas = element("canvas");

  /** @param {Player} live Its runs, theme, switches and camera are copied.
   * @param {string} title @param {number[]} size */
  constructor(live, title, [width, height]) {
    const heading = element("div", "", title);
    heading.style.cssText = "height: 36px; overflow: hidden; font-size: 24px; font-weight: 700; line-height: 30px; white-space: nowrap";
    this.root = element("div", "", heading);
    this.root.inert = true;
    this.root.style.cssText = `position: fixed; top: 0; left: ${-2 * width}px; box-sizing: border-box;
      width: ${width}px; height: ${height}px; padding: 12px 20px; --lv-height: ${height - 60}px;
      background: ${live.theme.paper}; color: ${live.theme.text}; font-family: ${getComputedStyle(live.root).fontFamily}`;
    document.body.append(this.root);

    const player = (this.player = new Player(this.root, live.bytes));
    for (const named of this.root.querySelectorAll("[data-testid]")) named.removeAttribute("data-testid");
    player.root.dataset.slide = "clip";
    player.controls.onKey = () => {};
    player.setDark(live.theme.name === "dark");
    player.copyView(live);
  }

  /** The player takes a few pictures to measure itself and bring its camera in. @param {number} time */
  async settle(time) {
    for (let i = 0; i < 4 || (i < 200 && this.player.root.dataset.moving === "true"); i++) {
      this.player.clock.seek(time);
      await nextPicture();
    }
  }

  /** @param {number} scale */
  copy(scale) {
    const { x, y, width, height } = this.root.getBoundingClientRect();
    const size = { width: Math.round(width * scale), height: Math.round(height * scale) };
    if (this.canvas.width !== size.width) Object.assign(this.canvas, size);
    const context = contextOf(this.canvas);
    context.setTransform(scale, 0, 0, scale, -x * scale, -y * scale);
    paint(context, this.root);
  }

  destroy() {
    this.player.destroy();
    this.root.remove();
  }
}

/** The picture on screen with its legend, as a PNG. @param {Player} live @param {string} title
 * @returns {Promise<Blob>} */
export async function still(live, title) {
  const { design, problem, runs, wall } = live.payload;
  const square = !design && !wall && !live.showsVariables && problem.dim > 1;
  const [slide, { time }] = [new Slide(live, title, square ? SQUARES[runs.length - 1] : [WIDTH, HEIGHT]), live.clock];
  try {
    slide.player.root.dataset.slide = "still";
    await slide.settle(time);
    for (const { sheet } of slide.player.stage.panels) sheet.sharpness = SHARPNESS;
    await slide.settle(time);
    slide.copy(SHARPNESS);
    return await new Promise((resolve, reject) =>
      slide.canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The browser could not make the picture.")))),
    );
  } finally {
    slide.destroy();
  }
}

export class Clip extends Slide {
  /** @param {Player} live @param {string} title @param {Part} part */
  constructor(live, title, part) {
    super(live, title, [WIDTH, HEIGHT]);
    const { duration, ends } = this.player.clock.timeline;
    const played = SECONDS * live.switches.speed;
    const first = ends[live.focus][0];
    this.from = part === "here" ? Math.max(first, Math.min(live.clock.time, duration - played)) : first;
    this.to = part === "whole" ? duration : Math.min(duration, this.from + played);
    this.player.pretendedSpeed = (this.to - this.from) / SECONDS;
  }

  /** @param {number} share Of the clip, from 0 to 1. @param {number} width */
  async #draw(share, width) {
    this.player.clock.seek(this.from + (this.to - this.from) * Math.min(share, 1));
    await nextPicture();
    this.copy(width / WIDTH);
  }

  /** Evenly spaced pictures as JPEG data URLs, each of at most `room` characters.
   * @param {{count: number, width: number, room: number}} order @param {(share: number) => void} onProgress */
  async pictures({ count, width, room }, onProgress) {
    await this.settle(this.from);
    const pictures = [];
    for (let i = 0; i < count; i++) {
      await this.#draw(i / (count - 1), width);
      let picture = "";
      for (const quality of [0.95, 0.85, 0.6, 0.3]) {
        picture = this.canvas.toDataURL("image/jpeg", quality);
        if (picture.length <= room) break;
      }
      pictures.push(picture);
      onProgress(i / count);
    }
    return pictures;
  }

  /** Filmed as it plays, so a slow computer gives fewer pictures and the same length.
   * @param {(share: number) => void} onProgress */
  async video(onProgress) {
    const mimeType = VIDEO_TYPES.find((type) => window.MediaRecorder?.isTypeSupported(type));
    if (!mimeType) throw new Error("This browser cannot record video.");
    await this.settle(this.from);
    await this.#draw(0, WIDTH);
    const recorder = new MediaRecorder(this.canvas.captureStream(30), { mimeType, videoBitsPerSecond: 5e6 });
    /** @type {Blob[]} */
    const parts = [];
    recorder.ondataavailable = ({ data }) => parts.push(data);
    const stopped = new Promise((resolve) => (recorder.onstop = resolve));
    recorder.start();
    try {
      const started = performance.now();
      for (let seconds = 0; seconds < SECONDS + HOLD_SECONDS; ) {
        seconds = (performance.now() - started) / 1000;
        await this.#draw(seconds / SECONDS, WIDTH);
        onProgress(Math.min(1, seconds / (SECONDS + HOLD_SECONDS)));
      }
    } finally {
      recorder.stop();
    }
    await stopped;
    if (!parts.some(({ size }) => size)) throw new Error("The browser recorded nothing.");
    return new Blob(parts, { type: mimeType.split(";")[0] });
  }
}
