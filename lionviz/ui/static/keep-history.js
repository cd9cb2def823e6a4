/** Stops a late answer from adding steps to the history after Back or Forward.
 *
 * Streamlit writes the name and query of each page that it draws into the address. If the user has
 * left that page meanwhile, this would pair its name with another page's query, and wipe out Forward.
 */

/** @type {History & {lionviz?: {unanswered: boolean, untouched: boolean}}} */
const kept = history;

/** @param {{data: string}} component `data` is new in the answer to each step, and otherwise empty. */
export default function ({ data }) {
  kept.lionviz ??= watchSteps();
  if (data) kept.lionviz.unanswered = false;
}

function watchSteps() {
  const step = { unanswered: false, untouched: false };
  addEventListener("popstate", () => (step.unanswered = step.untouched = true));
  for (const type of ["click", "pointerdown", "keydown", "input"]) {
    addEventListener(type, () => (step.unanswered = step.untouched = false), { capture: true });
  }
  const push = history.pushState.bind(history);
  history.pushState = (state, unused, url) => {
    const samePage = new URL(url ?? "", location.href).pathname === location.pathname;
    if (samePage && step.untouched) history.replaceState(state, unused, url);
    else if (!step.unanswered) push(state, unused, url);
  };
  return step;
}
