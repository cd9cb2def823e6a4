/** The transport bar, and the keys that do the same. */
import { WHOLE, zoomed } from "./camera.js";
import { still } from "./clip.js";
import { button, element, setAttribute } from "./dom.js";
import { download } from "./download.js";
import { clamp, count } from "./numbers.js";
import { PICTURES } from "./pictures.js";
/** @import { Player } from "./player.js" */

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16];
const ICONS = {
  start: "M5 5h2.5v14H5zM13 5v14l-6-7zM20 5v14l-6-7z",
  previous: "M6 5h2.5v14H6zM18 5v14l-9-7z",
  play: "M8 4.5v15l12-7.5z",
  pause: "M6.5 5h4v14h-4zM13.5 5h4v14h-4z",
  next: "M15.5 5H18v14h-2.5zM6 5v14l9-7z",
  end: "M16.5 5H19v14h-2.5zM11 5v14l6-7zM4 5v14l6-7z",
  camera: "M9 4h6l1.5 2.5H21V20H3V6.5h4.5zM12 9a4 4 0 1 0 0 8a4 4 0 1 0 0-8z",
  full: "M4 4h6v2H6v4H4zM14 4h6v6h-2V6h-4zM4 14h2v4h4v2H4zM18 14h2v6h-6v-2h4z",
};

/** @param {string} outline */
function icon(outline) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.ariaHidden = "true";
  path.setAttribute("d", outline);
  svg.append(path);
  return svg;
}

export class Controls {
  needsFocus = false; // before its keys act

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.icons = { Play: icon(ICONS.play), Pause: icon(ICONS.pause) };
    this.play = button("Play", "Play or pause (Space)", this.icons.Play, () => player.clock.togglePlay());
    this.play.className = "lv-play";

    this.slider = element("input", "lv-slider");
    this.slider.type = "range";
    this.slider.ariaLabel = "Evaluations";
    this.slider.title = "Drag to any moment of the run";
    this.slider.addEventListener("input", () => player.clock.seek(player.clock.timeline.timeOf(this.slider.valueAsNumber)));

    this.speed = element("select", "", ...SPEEDS.map((speed) => new Option(`${speed}×`, `${speed}`)));
    this.speed.ariaLabel = "Speed";
    this.speed.title = "Playing speed (< and >)";
    this.speed.addEventListener("change", () => player.setSwitches({ speed: Number(this.speed.value) }));

    /** @param {Exclude<keyof import("./payload.js").Switches, "speed">} name @param {string} label @param {string} help */
    const toggle = (name, label, help) => button(label, help, label, () => player.toggle(name));
    this.toggles = {
      follow: toggle("follow", "Follow", "Zoom in with the population as it shrinks (Z). Or scroll to zoom, and double-click to go back."),
      trails: toggle("trails", "Trails", "Show where the population has just been (T)"),
      history: toggle("history", "History", "Show every point that has been evaluated so far (H)"),
      surface: toggle("surface", "3-D", "Show the function as a surface, and drag to turn it (D)"),
      all_variables: toggle("all_variables", "All variables", "Show every variable at once, in place of the slice (V)"),
      all_seeds: toggle("all_seeds", "All seeds", "Show every seed at once, as each run's best point (A)"),
      deformed: toggle("deformed", "Bending", "Show how it bends under its load, much exaggerated (B)"),
      present: toggle("present", "Present", "Hide the controls and enlarge everything (P; Esc to leave)"),
    };
    // If the button kept the focus, a presenter's remote would light its ring and keep the controls on screen.
    this.toggles.present.addEventListener("click", () => player.root.focus());
    this.tools = Object.values(PICTURES).flatMap((picture) => picture.tools ?? []).map((tool) => ({
      tool,
      face: button(tool.label, tool.help, tool.label, () => {
        player.chosenTool = tool;
        player.redraw();
      }),
    }));
    const savePicture = async () => {
      const { runs, problem, wall } = player.payload;
      const title = [wall ? runs[0].shortName : runs.map((run) => run.title).join(", "), problem.label].filter(Boolean).join(" on ");
      download(await still(player, title), `${title.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-").slice(0, 60) ?? "lionviz"}.png`);
    };
    this.root = element(
      "div", "lv-controls",
      button("Go to start", "Go to the start (Home)", icon(ICONS.start), () => player.clock.seekStart()),
      button("Previous step", "Back one phase (←)", icon(ICONS.previous), () => player.clock.step(-1)),
      this.play,
      button("Next step", "Forward one phase (→)", icon(ICONS.next), () => player.clock.step(1)),
      button("Go to end", "Go to the end (End)", icon(ICONS.end), () => player.clock.seek(Infinity)),
      this.slider, this.speed,
      element(
        "div", "lv-switches",
        ...this.tools.map(({ face }) => face), ...Object.values(this.toggles),
        button("Save this picture", "Save this picture, sharp enough for a slide", icon(ICONS.camera), savePicture),
        button("Full screen", "Full screen (F)", icon(ICONS.full), () => player.toggleFullScreen()),
      ),
    );
  }

  /** @param {number} calls */
  draw(calls) {
    const { clock: { playing, timeline }, switches, payload, picture, tool: inHand } = this.player;
    const name = playing ? "Pause" : "Play";
    if (this.play.ariaLabel !== name) this.play.replaceChildren(this.icons[name]);
    setAttribute(this.play, "aria-label", name);
    const last = timeline.callsAt(Infinity);
    setAttribute(this.slider, "max", last);
    setAttribute(this.slider, "aria-valuetext", `${count(calls)} of ${count(last)}`);
    this.slider.valueAsNumber = calls;
    if (this.speed.value !== `${switches.speed}`) this.speed.value = `${switches.speed}`;
    for (const [key, face] of Object.entries(this.toggles)) {
      setAttribute(face, "aria-pressed", switches[/** @type {keyof typeof this.toggles} */ (key)]);
      face.hidden = !this.offers(key);
    }
    for (const { tool, face } of this.tools) {
      setAttribute(face, "aria-pressed", tool === inHand);
      face.hidden = !(inHand && picture?.tools?.includes(tool));
    }
    this.toggles.follow.disabled = this.toggles.surface.disabled = payload.problem.dim === 1;
  }

  /** Whether a switch does anything for the picture on screen. @param {string} name */
  offers(name) {
    const { picture, payload, showsVariables } = this.player;
    if (name === "present") return true;
    if (name === "wall") return Boolean(payload.variation?.slides) && !picture;
    if (name === "all_seeds") return payload.wall && Boolean(payload.view.seeds || payload.runs[0].seeds);
    if (payload.allSeeds) return name === "surface";
    if (picture) return Boolean(picture.switches?.includes(name));
    return name === "all_variables" ? payload.problem.dim > 2 : name !== "deformed" && !showsVariables;
  }

  /** Keys act when the focus is in the player or nowhere. @param {KeyboardEvent} event */
  onKey(event) {
    const { player } = this;
    const target = /** @type {HTMLElement} */ (event.target);
    const typing = "input, textarea, select, button, a, summary, [role], [contenteditable]";
    const ours = player.root.contains(target) ? target !== this.speed : !this.needsFocus && !target.matches(typing);
    if (!(ours || player.switches.present) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (target.closest('[role="dialog"]')) return;
    if (target === player.slider.input && /^(Arrow|Home|End)/.test(event.key)) return; // they move it
    if (event.key === " " && target instanceof HTMLButtonElement) return; // it presses the button
    /** @param {number} change */
    const faster = (change) => {
      const index = clamp(SPEEDS.indexOf(player.switches.speed) + change, 0, SPEEDS.length - 1);
      player.setSwitches({ speed: SPEEDS[index] });
    };
    /** @param {number} factor */
    const zoom = (factor) => player.zoomTo(zoomed(player.zoom, 0.5, 0.5, factor));
    /** @param {1 | -1} direction */
    const page = (direction) => player.talkBar.click(direction) || player.clock.step(direction);
    /** @param {Exclude<keyof import("./payload.js").Switches, "speed">} name */
    const toggle = (name) => () => this.offers(name) && player.toggle(name);
    /** @type {Record<string, () => unknown>} */
    const actions = {
      " ": () => player.clock.togglePlay(),
      arrowright: () => player.clock.step(1),
      pagedown: () => page(1),
      arrowleft: () => page(-1),
      pageup: () => page(-1),
      home: () => player.clock.seekStart(),
      end: () => player.clock.seek(Infinity),
      ">": () => faster(1),
      "<": () => faster(-1),
      "+": () => zoom(0.5),
      "-": () => zoom(2),
      0: () => player.zoomTo(WHOLE),
      n: () => player.clock.seekMilestone(),
      z: toggle("follow"),
      t: toggle("trails"),
      h: toggle("history"),
      d: toggle("surface"),
      v: toggle("all_variables"),
      a: toggle("all_seeds"),
      w: toggle("wall"),
      "[": () => player.slideTo(player.payload.value - 1),
      "]": () => player.slideTo(player.payload.value + 1),
      b: toggle("deformed"),
      g: () => player.side.toggle("gauges"),
      s: () => player.side.toggle("progress"),
      l: () => player.side.toggle("code"),
      p: () => player.toggle("present"),
      ...(player.switches.present && {
        escape: () => player.toggle("present"),
        arrowdown: () => player.talkBar.go(1),
        arrowup: () => player.talkBar.go(-1),
      }),
      f: () => player.toggleFullScreen(),
    };
    const action = actions[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
