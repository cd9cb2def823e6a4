/**
 * One clock for all runs. Its stops are the ends of every run's frames, ordered by objective calls,
 * so at any moment the runs have spent the same number. A phase that costs no calls still takes time.
 */
import { countUpTo } from "./payload.js";
/** @import { Run } from "./payload.js" */

/** Seconds for a run's nth frame: slow enough to read at first, then brisk. @param {number} n */
const pace = (n) => 0.32 + 0.9 * 0.95 ** n;
const EPSILON = 1e-9;

export class Timeline {
  /** @param {Run[]} runs */
  constructor(runs) {
    // A stop is a count of calls and a turn, which orders the frames that end at the same count.
    const framesOf = runs.map((run) => {
      let turn = 0;
      return Array.from(run.frames.nfev, (calls, frame) => {
        const cost = calls - (run.frames.nfev[frame - 1] ?? 0);
        turn = cost ? 0 : turn + 1;
        return { calls, turn, cost, seconds: pace(frame), stop: 0 };
      });
    });
    const ordered = framesOf.flat().sort((a, b) => a.calls - b.calls || a.turn - b.turn);
    this.calls = [0];
    ordered.forEach((frame, i) => {
      const before = ordered[i - 1];
      if (frame.calls !== before?.calls || frame.turn !== before.turn) this.calls.push(frame.calls);
      frame.stop = this.calls.length - 1;
    });

    // Each stretch between stops lasts as long as the run that needs the most time for it.
    const lengths = this.calls.map(() => 0);
    for (const frames of framesOf) {
      frames.forEach(({ stop, cost, seconds }, frame) => {
        for (let i = (frames[frame - 1]?.stop ?? 0) + 1; i <= stop; i++) {
          const share = cost ? (this.calls[i] - this.calls[i - 1]) / cost : runs.length ** -0.5;
          lengths[i] = Math.max(lengths[i], seconds * share, 1e-6);
        }
      });
    }
    let elapsed = 0;
    this.times = lengths.map((length) => (elapsed += length));
    this.duration = elapsed;
    this.ends = framesOf.map((frames) => frames.map(({ stop }) => this.times[stop]));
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
