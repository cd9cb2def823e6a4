/** The line above the picture: what is being shown and, once the runs are over, how they went. */
import { element, setAttribute, setText } from "./dom.js";
import { count } from "./numbers.js";

const LONG_NAME = 45; // characters; after a longer one, the sentence must be shorter to fit its line

export class Summary {
  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.name = element("b");
    this.words = element("span");
    this.verdict = element("p", "lv-verdict");
    this.root = element("div", "lv-summary", element("p", "lv-intro", this.name, this.words), this.verdict);
  }

  draw() {
    const { payload, focus, clock } = this.player;
    const { fullName, shortName } = payload.runs[focus];
    const { story } = payload.view;
    const name = fullName.replace(/^./, (first) => first.toUpperCase());
    const short = name.toLowerCase().includes(shortName?.toLowerCase()) ? "" : ` (${shortName})`;
    setText(this.name, story ? "" : `${name}${short}. `);
    setText(this.words, story || this.explanation());
    setText(this.verdict, payload.verdict);
    setAttribute(this.root, "data-over", Boolean(payload.verdict) && clock.over);
  }

  explanation() {
    const { payload: { design, problem, wall, allSeeds, runs, variation, view }, theme, focus, showsVariables } = this.player;
    if (design) return `It tries one ${design.thing} after another, and keeps the best that works.`;
    if (allSeeds) return `Each picture shows every seed at one value of ${variation?.varied}, on ${problem.label}.`;
    if (wall) return `Each picture is ${problem.label} with seed ${runs[0].settings.seed}; only ${variation?.varied} ${variation?.each[0].cell.length === 1 ? "differs" : "differ"}.${view.opens || variation?.slides ? " Click one to see it alone." : ""}`;
    if (showsVariables) return `Each grey line is one guess, drawn across all ${count(problem.dim)} variables.`;
    const guess = `Each dot is a guess${runs[focus].fullName.length > LONG_NAME ? "" : " at the answer"}.`;
    if (problem.dim === 1) return `${guess} The curve is the function, and ${problem.maximize ? "higher" : "lower"} is better.`;
    return `${guess} The ground maps the function: ${theme.name === "dark" ? "darker" : "paler"} is better.`;
  }
}
