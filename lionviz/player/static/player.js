/** The player: it owns the clock and the view, and redraws only while something changes. */
import { WHOLE } from "./camera.js";
import { Caption } from "./caption.js";
import { Controls } from "./controls.js";
import { Convergence } from "./convergence.js";
import { DesignPanel } from "./design-panel.js";
import { element, setAttribute, setText } from "./dom.js";
import { keepKeys } from "./focus.js";
import { Inside } from "./inside.js";
import { LandscapePanel } from "./landscape-panel.js";
import { clamp } from "./numbers.js";
import { decode, milestones } from "./payload.js";
import { PICTURES } from "./pictures.js";
import { Pseudocode } from "./pseudocode.js";
import { TalkBar } from "./talk.js";
import { DARK, LIGHT } from "./theme.js";
import { Timeline } from "./timeline.js";
/** @import { Payload, Switches, Window } from "./payload.js" */

/**
 * @typedef {{onSwitches?: (switches: Switches) => void, onZoom?: (zoom: Window) => void,
 *   onEdit?: (edit: object) => void, onTalk?: (step: number) => void}} Listeners
 */

/** @type {Switches} */
const DEFAULT_SWITCHES = {
  follow: false, trails: false, surface: false, deformed: false, code: false, present: false, speed: 1,
};
const PRESENTING_SCALE = 1.25;
const CAMERA_SECONDS = 0.16;
const ZOOM_SETTLES_MS = 350;
const REST_MS = 400;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Player {
  theme = LIGHT;
  scale = 1; // of text and markers, which grow with the screen
  switches = DEFAULT_SWITCHES;
  zoom = WHOLE;
  angles = { turn: -0.6, tilt: 0.8 };
  dragging = false;
  /** @type {import("./pictures.js").Tool | null} */
  chosenTool = null;
  focus = 0; // the run that the caption, the gauges and stepping follow
  time = 0;
  playing = false;
  /** The user chose this moment, so a new run opens at the same count of calls. */
  held = reducedMotion.matches;
  /** Where a step that is under way will stop. @type {number | null} */
  stepGoal = null;
  /** @type {(LandscapePanel | DesignPanel)[]} */
  panels = [];
  /** @type {Map<string, import("./convergence.js").Ghost>} */
  ghosts = new Map();
  /** @type {Listeners} */
  listeners = {};
  #screenScale = 1;
  #request = 0;
  #lastTick = 0;
  #lastCalls = 0; // the cursor before the latest load, which streaming does not move
  #zoomTimer = 0;
  #restingUntil = 0;
  #lifetime = new AbortController();

  /** @param {HTMLElement} parent @param {Uint8Array} bytes */
  constructor(parent, bytes) {
    this.convergence = new Convergence(this);
    this.inside = new Inside(this);
    this.caption = new Caption(this);
    this.pseudocode = new Pseudocode();
    this.talkBar = new TalkBar(this);
    this.controls = new Controls(this);
    this.grid = element("div", "lv-panels");
    this.remark = element("p", "lv-remark");
    this.root = element(
      "div", "lv-player",
      this.talkBar.root,
      element("div", "lv-stage", this.grid, this.remark),
      element("div", "lv-side", this.convergence.root, this.inside.root, this.pseudocode.root),
      this.caption.root, this.controls.root,
    );
    this.root.dataset.testid = "lionviz-player";
    this.root.tabIndex = -1;
    parent.append(this.root);
    document.addEventListener("keydown", (event) => this.controls.onKey(event), {
      signal: this.#lifetime.signal,
    });
    keepKeys(this.root, this.root, this.#lifetime.signal);
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      const pageScale = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
      const room = Math.min(contentRect.height / 740, contentRect.width / 1060);
      this.#screenScale = clamp(Math.max(room, pageScale), 1, 1.8);
      this.redraw();
    });
    this.observer.observe(this.root);

    this.payload = decode(bytes);
    this.timeline = new Timeline(this.payload.runs);
    this.#present(null, 0);
  }

  get picture() {
    return this.payload.design && PICTURES[this.payload.design.picture];
  }

  /** The tool in hand. An exported page has none, because an edit needs a new run. */
  get tool() {
    const tools = (this.listeners.onEdit && this.picture?.tools) || [];
    return tools.find((tool) => tool === this.chosenTool) ?? tools.find(({ first }) => first);
  }

  /** Shows new runs in place of the old ones, keeping the view. @param {Uint8Array} bytes */
  load(bytes) {
    this.#restingUntil = 0;
    const previous = this.payload;
    if (!previous.computing) {
      this.#lastCalls = this.time < this.timeline.duration ? this.timeline.callsAt(this.time) : Infinity;
    }
    this.payload = decode(bytes);
    this.timeline = new Timeline(this.payload.runs);
    this.#present(previous, this.#lastCalls);
  }

  /** @param {Payload | null} previous @param {number} calls The cursor in the previous runs. */
  #present(previous, calls) {
    const { key, runs, problem, computing, view, design } = this.payload;
    if (JSON.stringify(view) !== JSON.stringify(previous?.view)) {
      this.switches = { ...DEFAULT_SWITCHES, ...view };
    }
    if (view.scene !== previous?.view.scene || (view.talk && view.talk.place !== previous?.view.talk?.place)) {
      // Each lesson, and each view of a talk, starts afresh.
      [previous, calls, this.held] = [null, 0, reducedMotion.matches];
    }
    if (problem.key !== previous?.problem.key || problem.slice !== previous.problem.slice) {
      this.zoom = WHOLE;
    }
    this.#keepGhosts(previous);
    this.focus = Math.max(0, runs.findIndex(({ name }) => name === previous?.runs[this.focus].name));
    const Kind = design ? DesignPanel : LandscapePanel;
    if (this.panels.length !== runs.length || !(this.panels[0] instanceof Kind)) {
      for (const { sheet } of this.panels) sheet.destroy();
      this.panels = runs.map((_, index) => new Kind(this, index));
      this.grid.replaceChildren(...this.panels.map(({ root }) => root));
    }
    this.root.dataset.design = design?.kind ?? "";
    this.root.dataset.wide = `${this.picture?.wide ?? false}`;
    this.root.dataset.still = `${design?.still ?? false}`;
    this.root.dataset.runs = `${runs.length}`;
    const slice = problem.slice &&
      `A slice through ${runs.length > 1 ? "each run's" : "the"} best point, along ${problem.slice} ` +
      `of ${problem.dim} variables.`;
    setText(this.remark, [problem.caveat && `${problem.label}.`, slice].filter(Boolean).join(" "));
    this.convergence.load(this.payload, [...this.ghosts.values()]);
    this.inside.load(runs[this.focus]);

    if (computing || (previous?.computing && runs.some(({ cancelled }) => cancelled))) {
      [this.time, this.playing, this.stepGoal] = [this.timeline.duration, false, null];
    } else if (key !== previous?.key || previous.computing) {
      const first = this.timeline.ends[this.focus][0];
      this.time = this.held && calls ? this.timeline.timeOf(calls) : first * (this.held ? 1 : 0.4);
      [this.playing, this.stepGoal] = [!this.held, null];
    }
    this.redraw();
  }

  /** A replaced run's curve stays on the chart as a dotted "ghost", until the problem changes.
   * @param {Payload | null} previous */
  #keepGhosts(previous) {
    const { runs, problem } = this.payload;
    for (const name of this.ghosts.keys()) {
      if (!runs.some((run) => run.name === name)) this.ghosts.delete(name);
    }
    if (problem.key !== previous?.problem.key) return this.ghosts.clear();
    for (const run of runs) {
      const old = previous.runs.find(({ name, key }) => name === run.name && key !== run.key);
      if (!old) continue;
      const { colour, nfev, settings } = old;
      const changes = Object.keys(settings)
        .filter((name) => settings[name] !== run.settings[name])
        .map((name) => `${name.replaceAll("_", " ")} = ${settings[name]}`);
      const change = changes.length > 2 ? "other settings" : changes.join(", ");
      // Copied, because a view would keep the whole of the old payload alive.
      const curve = { nfev: old.curve.nfev.slice(), best: old.curve.best.slice() };
      this.ghosts.delete(run.name);
      this.ghosts.set(run.name, { colour, nfev, curve, change });
    }
  }

  /** Stops drawing briefly, so that a server on this computer has the processor for the new runs. */
  expectLoad() {
    this.#restingUntil = performance.now() + REST_MS;
  }

  /** @param {boolean} dark */
  setDark(dark) {
    this.theme = dark ? DARK : LIGHT;
    for (const name of /** @type {const} */ (["paper", "text", "muted", "rule"])) {
      this.root.style.setProperty(`--lv-${name}`, this.theme[name]);
    }
    this.root.dataset.theme = this.theme.name;
    this.redraw();
  }

  togglePlay() {
    this.playing = !this.playing && !this.payload.computing;
    this.held = !this.playing;
    this.stepGoal = null;
    if (this.playing && this.time >= this.timeline.duration) this.time = 0;
    this.redraw();
  }

  /** @param {number} time */
  seek(time) {
    this.time = clamp(time, 0, this.timeline.duration);
    [this.playing, this.held, this.stepGoal] = [false, true, null];
    this.redraw();
  }

  seekStart() {
    this.seek(this.timeline.ends[this.focus][0]);
  }

  /** A step forwards plays one phase and pauses; a step backwards jumps. @param {1 | -1} direction */
  step(direction) {
    const from = this.stepGoal ?? this.time;
    if (direction > 0 && from >= this.timeline.duration) return this.talkBar.go(1);
    const goal = this.timeline.step(this.focus, from, direction);
    const played = direction > 0 && !reducedMotion.matches;
    this.seek(played ? from : goal);
    if (played) this.stepGoal = goal;
  }

  /** To the next rare event, and after the last one back to the first. */
  seekMilestone() {
    const times = milestones(this.payload.runs[this.focus]).map((frame) => this.timeline.ends[this.focus][frame]);
    if (times.length) this.seek(times.find((time) => time > this.time) ?? times[0]);
  }

  /** @param {number} index */
  focusOn(index) {
    this.focus = index;
    this.inside.load(this.payload.runs[index]);
    this.redraw();
  }

  /** @param {Partial<Switches>} changes */
  setSwitches(changes) {
    this.switches = { ...this.switches, ...changes };
    this.listeners.onSwitches?.(this.switches);
    this.redraw();
  }

  /** @param {Exclude<keyof Switches, "speed">} name */
  toggle(name) {
    this.setSwitches({ [name]: !this.switches[name] });
  }

  /** @param {Window} zoom */
  zoomTo(zoom) {
    if (this.payload.problem.dim === 1 || this.payload.design) return;
    this.zoom = zoom;
    if (this.switches.follow) this.toggle("follow");
    clearTimeout(this.#zoomTimer);
    this.#zoomTimer = setTimeout(() => this.listeners.onZoom?.(zoom), ZOOM_SETTLES_MS);
    this.redraw();
  }

  /** @param {number} turn @param {number} tilt */
  turnBy(turn, tilt) {
    this.angles = { turn: this.angles.turn + turn, tilt: clamp(this.angles.tilt + tilt, 0.15, 1.5) };
    this.root.dataset.turn = this.angles.turn.toFixed(2);
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.root.requestFullscreen?.();
  }

  redraw() {
    if (this.#lifetime.signal.aborted) return;
    this.#request ||= requestAnimationFrame((now) => this.#tick(now));
  }

  /** @param {number} now */
  #tick(now) {
    const seconds = this.#lastTick ? Math.min((now - this.#lastTick) / 1000, 0.1) : 1 / 60;
    this.#request = 0;
    if (now < this.#restingUntil) return this.redraw();
    const { timeline, payload, switches, focus } = this;
    if (this.playing) {
      this.time = Math.min(this.time + seconds * switches.speed, timeline.duration);
      this.playing = this.time < timeline.duration;
      if (payload.design && !this.dragging && !reducedMotion.matches) this.turnBy(0.18 * seconds, 0);
    } else if (this.stepGoal !== null) {
      const { ends } = timeline;
      const { frame } = timeline.momentOf(focus, this.stepGoal);
      const length = ends[focus][frame] - (ends[focus][frame - 1] ?? 0);
      this.time = Math.min(this.time + (seconds * length) / 0.45, this.stepGoal);
      if (this.time === this.stepGoal) this.stepGoal = null;
    }

    const scale = this.#screenScale * (switches.present ? PRESENTING_SCALE : 1);
    if (scale !== this.scale) this.root.style.setProperty("--lv-scale", `${(this.scale = scale)}`);
    setAttribute(this.root, "data-present", switches.present);
    setAttribute(this.root, "data-code", switches.code);
    const calls = timeline.callsAt(this.time);
    const haste = this.playing ? Math.max(1, switches.speed) : 1;
    const glide = reducedMotion.matches ? 1 : 1 - Math.exp((-seconds * haste) / CAMERA_SECONDS);
    const moments = payload.runs.map((_, index) => timeline.momentOf(index, this.time));
    const gliding = this.panels.map((panel, i) => panel.draw(moments[i], calls, glide)).includes(true);
    this.convergence.draw(calls);
    this.inside.draw(payload.runs[focus], moments[focus], calls);
    if (payload.design) this.caption.drawHeadline(payload.design, calls);
    else this.caption.draw(payload.runs[focus], moments[focus].frame);
    if (switches.code) this.pseudocode.draw(payload.runs[focus], moments[focus].frame);
    this.talkBar.draw();
    this.controls.draw(calls);

    const busy = this.playing || this.stepGoal !== null || gliding;
    // A step reports where it lands at once, so the count does not depend on when it is read.
    setAttribute(this.root, "data-evaluations", timeline.callsAt(this.stepGoal ?? this.time));
    setAttribute(this.root, "data-computing", payload.computing);
    setAttribute(this.root, "data-moving", busy);
    if (this.panels[0].sheet.width) setAttribute(this.root, "data-scenario", payload.key);
    this.#lastTick = busy ? now : 0;
    if (busy) this.redraw();
  }

  destroy() {
    this.#lifetime.abort();
    cancelAnimationFrame(this.#request);
    clearTimeout(this.#zoomTimer);
    this.observer.disconnect();
    for (const { sheet } of [...this.panels, this.convergence, this.inside]) sheet.destroy();
    this.root.remove();
  }
}
