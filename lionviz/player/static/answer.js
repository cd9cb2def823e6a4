/** The selected run's best point so far, with its variables' names and units, ready to be copied. */
import { button, element, setAttribute, setText } from "./dom.js";
import { count, digitsApart, short } from "./numbers.js";
import { bestAt, countUpTo } from "./payload.js";
/** @import { Payload, Run } from "./payload.js" */

const DIGITS = 6;
const MOST_IN_VIEW = 5;
const COPIED_MS = 1500;

export class Answer {
  /** @type {{run: Run, entry: number} | null} */
  shown = null;

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.title = element("h2", "lv-title");
    this.value = element("b");
    this.found = element("span", "lv-note");
    this.point = element("p", "lv-point");
    this.point.tabIndex = 0; // a long one scrolls
    this.copy = button("Copy the best point", "Copy the point and its value, with every digit", "Copy", () => this.toClipboard());
    this.root = element(
      "section", "lv-answer",
      element("header", "", this.title, this.copy),
      element("p", "lv-result", this.value, " ", this.found),
      this.point,
    );
    this.root.dataset.testid = "lionviz-answer";
  }

  /** @param {Run} run @param {number} calls */
  draw(run, calls) {
    const { payload } = this.player;
    const { nfev, value, feasible } = run.answers;
    const entry = countUpTo(nfev, calls) - 1;
    // A long run keeps only some of its best points, so the one at hand may have been beaten since.
    const beaten = entry >= 0 && feasible && value[entry] !== bestAt(run.curve, calls);
    const when = beaten ? ` at call ${count(nfev[entry])}` : calls < run.nfev ? " so far" : "";
    setText(this.title, `${run.title}'s ${feasible ? `best point${when}` : "nearest miss"}`);
    setText(this.found, entry < 0 || beaten ? "" : feasible ? `found at call ${count(nfev[entry])}` : "but it breaks a constraint");
    if (run === this.shown?.run && entry === this.shown.entry) return;
    this.shown = { run, entry };
    setAttribute(this.root, "style", `--lv-run: ${run.colour}`);
    this.copy.disabled = entry < 0;
    const { unit } = payload.problem;
    const digits = digitsApart(payload.runs.map(({ curve }) => curve.best[curve.best.length - 1]), DIGITS);
    setText(this.value, entry < 0 ? "None yet" : `${unit ? "" : "value "}${short(value[entry], digits)} ${unit}`.trim());
    const parts = entry < 0 ? [] : coordinates(payload, run, entry, (x) => short(x, DIGITS));
    const many = parts.length > MOST_IN_VIEW && !payload.design ? `${count(parts.length)} variables: ` : "";
    setText(this.point, many + parts.map((part) => part.replaceAll(" ", "\u00a0")).join(payload.design ? ", " : ",\u2002 "));
  }

  async toClipboard() {
    if (!this.shown) return;
    const { run, entry } = this.shown;
    const { payload } = this.player;
    const lines = [...coordinates(payload, run, entry, String), `value = ${run.answers.value[entry]} ${payload.problem.unit}`.trim()];
    // Subscripts become plain digits, so that the lines can be pasted into code.
    const copied = await write(lines.join("\n").normalize("NFKC"));
    setText(this.copy, copied ? "Copied" : "Not allowed");
    setTimeout(() => setText(this.copy, "Copy"), COPIED_MS);
  }
}

/** @param {Payload} payload @param {Run} run @param {number} entry @param {(x: number) => string} written */
function coordinates({ problem: { names, units, dim } }, { answers }, entry, written) {
  return names.map((name, i) => `${name} = ${written(answers.x[entry * dim + i])} ${units[i] ?? ""}`.trim());
}

/** A notebook's frame and a page served over plain HTTP have only the older way. @param {string} text */
async function write(text) {
  const lifetime = new AbortController();
  document.addEventListener("copy", (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  }, { signal: lifetime.signal });
  const done = document.execCommand("copy");
  lifetime.abort();
  return done || (navigator.clipboard?.writeText(text).then(() => true, () => false) ?? false);
}
