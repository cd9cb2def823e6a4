/** Keeps stray steps out of the history, such as a late answer's after Back or Forward.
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

/** Pausing, zooming and selecting a panel change the address, but Back should not retrace them.
 * @param {URL} url */
function withoutPlace(url) {
  const query = new URLSearchParams(url.search);
  for (const key of ["at", "earlier", "zoom", "panel"]) query.delete(key);
  query.sort();
  return `${query}`;
}

function watchSteps() {
  const step = { unanswered: false, untouched: false };
  addEventListener("popstate", () => (step.unanswered = step.untouched = true));
  for (const type of ["click", "pointerdown", "keydown", "input"]) {
    addEventListener(type, () => (step.unanswered = step.untouched = false), { capture: true });
  }
  const push = history.pushState.bind(history);
  history.pushState = (state, unused, url) => {
    const [from, to] = [location.href, url ?? ""].map((each) => new URL(each, location.href));
    const samePage = from.pathname === to.pathname;
    const lookedAround = from.search !== to.search && withoutPlace(from) === withoutPlace(to);
    if (samePage && (step.untouched || lookedAround)) history.replaceState(state, unused, url);
    else if (!step.unanswered) push(state, unused, url);
  };
  return step;
}
