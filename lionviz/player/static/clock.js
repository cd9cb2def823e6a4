/** The moment on screen: playing, pausing and stepping along the timeline. */
import { clamp } from "./numbers.js";
import { milestones } from "./payload.js";
import { Timeline } from "./timeline.js";
/** @import { Payload } from "./payload.js" */

const STEP_SECONDS = 0.45;
export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Clock {
  time = 0;
  playing = false;
  /** Where a step that is under way will stop. @type {number | null} */
  stepGoal = null;
  /** The moment that the user chose, at which a new run opens too. @type {{at: number, earlier: number} | null} */
  chosen = null;
  #choseEnd = false; // so a new run opens at its own end

  /** @param {import("./player.js").Player} player @param {Payload} payload */
  constructor(player, payload) {
    this.player = player;
    this.timeline = new Timeline(payload);
  }

  /** Where it is, or will be once a step has ended. */
  get goal() {
    return this.stepGoal ?? this.time;
  }

  get over() {
    return this.goal >= this.timeline.duration;
  }

  /** Another value or more seeds change the pace, but not the moment. @param {Payload} payload */
  load(payload) {
    const [before, { over, goal }] = [this.timeline, this];
    this.timeline = new Timeline(payload);
    if (`${before.times}` === `${this.timeline.times}`) return;
    this.time = over ? this.timeline.duration : this.timeline.fromLink(before.toLink(goal));
    this.stepGoal = null;
  }

  /** Takes a link's moment, and says whether that is another. @param {number | null} at @param {number} earlier */
  adopt(at, earlier) {
    const moved = at !== (this.chosen?.at ?? null) || earlier !== (this.chosen?.earlier ?? 0);
    if (moved) [this.chosen, this.#choseEnd] = [at === null ? null : { at, earlier }, false];
    return moved;
  }

  /** At the chosen moment, or else from the start. */
  open() {
    const { timeline, chosen } = this;
    [this.playing, this.stepGoal] = [!chosen && !reducedMotion.matches, null];
    this.time = (timeline.ends[this.player.focus][0] ?? 0) * (this.playing ? 0.4 : 1);
    if (chosen) this.#choose((this.time = this.#choseEnd ? timeline.duration : timeline.fromLink(chosen)));
  }

  /** For runs that are still being computed, or were stopped. */
  showLatest() {
    [this.time, this.playing, this.stepGoal] = [this.timeline.duration, false, null];
  }

  /** @param {number} seconds Since the last picture. */
  advance(seconds) {
    const { timeline, player: { switches, focus } } = this;
    if (this.playing) {
      this.time = Math.min(this.time + seconds * switches.speed, timeline.duration);
      this.playing = this.time < timeline.duration;
    } else if (this.stepGoal !== null) {
      const length = timeline.secondsOf(focus, timeline.momentOf(focus, this.stepGoal).frame);
      this.time = Math.min(this.time + (seconds * Math.max(length, this.stepGoal - this.time)) / STEP_SECONDS, this.stepGoal);
      if (this.time === this.stepGoal) this.stepGoal = null;
    }
  }

  togglePlay() {
    if (this.player.payload.computing) return;
    [this.playing, this.stepGoal] = [!this.playing, null];
    this.player.talkBar.stepping = !this.playing;
    if (this.playing && this.over) this.time = 0;
    this.#choose(this.playing ? null : this.time);
  }

  /** @param {number} time */
  seek(time) {
    this.time = clamp(time, 0, this.timeline.duration);
    [this.playing, this.stepGoal, this.player.talkBar.stepping] = [false, null, true];
    this.#choose(this.time);
  }

  seekStart() {
    this.seek(this.timeline.ends[this.player.focus][0]);
  }

  /** A step forwards plays one phase and pauses; a step backwards jumps. Past either end of the run,
   * it goes to the next or previous view of a talk. @param {1 | -1} direction */
  step(direction) {
    const { goal: from, timeline, player: { focus, talkBar } } = this;
    const beyond = direction > 0 ? this.over : from <= timeline.ends[focus][0] && talkBar.talk?.place;
    if (beyond) return talkBar.go(direction);
    const goal = timeline.step(focus, from, direction);
    const played = direction > 0 && !reducedMotion.matches;
    this.seek(played ? from : goal);
    if (played) this.#choose((this.stepGoal = goal));
  }

  /** To the next rare event, and after the last one back to the first. */
  seekMilestone() {
    const { payload, focus } = this.player;
    const times = milestones(payload.runs[focus]).map((frame) => this.timeline.ends[focus][frame]);
    if (times.length) this.seek(times.find((time) => time > this.time) ?? times[0]);
  }

  /** @param {number | null} time */
  #choose(time) {
    this.chosen = time === null ? null : this.timeline.toLink(time);
    this.#choseEnd = time !== null && time >= this.timeline.duration;
    this.player.place.soon();
    this.player.redraw();
  }
}
