/**
 * One clock for all runs. Its stops are the ends of every run's frames, ordered by objective calls,
 * so at any moment the runs have spent the same number. A phase that costs no calls still takes time.
 */
import { pace } from "./pacing.js";
import { countUpTo } from "./payload.js";
/** @import { Payload } from "./payload.js" */

// At 1×, in seconds: the whole, the part of it that is spent on first showings, and any other frame.
const [SHORTEST, LONGEST, MOST_READING, LONGEST_FRAME] = [18, 30, 14, 0.8];
const EPSILON = 1e-9;

const sum = (/** @type {number[]} */ values) => values.reduce((a, b) => a + b, 0);

export class Timeline {
  /** @param {Pick<Payload, "runs" | "problem">} payload */
  constructor({ runs, problem }) {
    // A stop is a count of calls and a turn, which orders the frames that end at the same count.
    const framesOf = runs.map((run) => {
      const paces = pace(run, problem);
      let turn = 0;
      return Array.from(run.frames.nfev, (calls, frame) => {
        const cost = calls - (run.frames.nfev[frame - 1] ?? 0);
        turn = cost ? 0 : turn + 1;
        return { calls, turn, cost, ...paces[frame], stop: 0 };
      });
    });
    const ordered = framesOf.flat().sort((a, b) => a.calls - b.calls || a.turn - b.turn);
    this.calls = [0];
    ordered.forEach((frame, i) => {
      const before = ordered[i - 1];
      if (frame.calls !== before?.calls || frame.turn !== before.turn) this.calls.push(frame.calls);
      frame.stop = this.calls.length - 1;
    });

    // Other seeds may go on after these runs have all stopped.
    const beyond = Math.max(...runs.map(({ seeds }) => seeds?.nfev ?? 0));
    const hasTail = beyond > this.calls[this.calls.length - 1];
    if (hasTail) this.calls.push(beyond);

    // Each stretch between stops lasts as long as the run that needs the most time for it.
    const [readings, weights] = /** @type {const} */ (["reading", "weight"]).map((need) => {
      const needs = this.calls.map(() => 0);
      for (const frames of framesOf) {
        frames.forEach(({ stop, cost, [need]: amount }, frame) => {
          for (let i = (frames[frame - 1]?.stop ?? 0) + 1; i <= stop; i++) {
            const share = cost ? (this.calls[i] - this.calls[i - 1]) / cost : runs.length ** -0.5;
            needs[i] = Math.max(needs[i], amount * share);
          }
        });
      }
      return needs;
    });
    const reading = Math.min(sum(readings), MOST_READING);
    const [perReading, perWeight] = [reading / sum(readings), (LONGEST - reading) / sum(weights)];
    const lengths = this.calls.map((_, i) =>
      i ? Math.max(readings[i] * perReading, Math.min(weights[i] * perWeight, LONGEST_FRAME), 1e-6) : 0,
    );
    if (hasTail) lengths[lengths.length - 1] = LONGEST_FRAME;
    const stretch = Math.max(1, SHORTEST / sum(lengths));
    let elapsed = 0;
    this.times = lengths.map((length) => (elapsed += length && length * stretch));
    this.duration = elapsed;
    this.ends = this.allEnds = framesOf.map((frames) => frames.map(({ stop }) => this.times[stop]));
  }

  /** From here on, a run is known by its place among these. @param {number[]} places */
  select(places) {
    this.ends = places.map((place) => this.allEnds[place]);
  }

  /** @param {number} time */
  callsAt(time) {
    const stop = countUpTo(this.times, time + EPSILON) - 1;
    if (stop >= this.times.length - 1) return this.calls[stop];
    const share = Math.max(0, time - this.times[stop]) / (this.times[stop + 1] - this.times[stop]);
    return Math.floor(this.calls[stop] + share * (this.calls[stop + 1] - this.calls[stop]) + 1e-5);
  }

  /** The last moment at which so many calls have been spent. @param {number} calls */
  timeOf(calls) {
    const stop = countUpTo(this.calls, calls) - 1;
    if (stop >= this.calls.length - 1) return this.duration;
    const share = (calls - this.calls[stop]) / (this.calls[stop + 1] - this.calls[stop]);
    return this.times[stop] + share * (this.times[stop + 1] - this.times[stop]);
  }

  /** A time as a link holds it: the calls spent, and how many stops later that count is the same.
   * @param {number} time */
  toLink(time) {
    const at = this.callsAt(time);
    const last = countUpTo(this.calls, at) - 1;
    const stop = Math.min(countUpTo(this.times, time - EPSILON), last);
    return { at, earlier: this.calls[stop] === at ? last - stop : 0 };
  }

  /** The reverse of `toLink`. @param {{at: number, earlier: number}} moment */
  fromLink({ at, earlier }) {
    const last = countUpTo(this.calls, at) - 1;
    if (!earlier || this.calls[last] !== at) return this.timeOf(at);
    return this.times[Math.max(last - earlier, this.calls.indexOf(at))];
  }

  /** How long a run's frame lasts at 1×. @param {number} run @param {number} frame */
  secondsOf(run, frame) {
    return this.ends[run][frame] - (this.ends[run][frame - 1] ?? 0);
  }

  /** A run's frame at a moment, and how far through it is. @param {number} run @param {number} time */
  momentOf(run, time) {
    const ends = this.ends[run];
    const frame = Math.min(countUpTo(ends, time - EPSILON), ends.length - 1);
    const start = ends[frame - 1] ?? 0;
    const progress = Math.min(1, Math.max(0, (time - start) / (ends[frame] - start)));
    return { frame, progress, over: time >= ends[ends.length - 1] - EPSILON };
  }

  /** The end of a run's next or previous phase; once that run is over, of any run's.
   * @param {number} run @param {number} time @param {1 | -1} direction */
  step(run, time, direction) {
    const own = this.ends[run];
    const ends = time + direction * EPSILON > own[own.length - 1] ? this.times : own;
    if (direction > 0) return ends[countUpTo(ends, time + EPSILON)] ?? this.duration;
    return ends[countUpTo(ends, time - EPSILON) - 1] ?? ends[0];
  }
}
