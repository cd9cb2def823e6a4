/** Goes to another page's link as Forward would, or completes this page's address. Streamlit's own ways
 * leave a stray step in the history. */

const GLANCE_MS = 50;

/** @param {{data: {from: string, to: string, query: string, visit: string}}} component */
export default function ({ data: { from, to, query, visit } }) {
  const search = `?${query}`;
  if (from === to) return complete(to, search);
  const seen = document.documentElement.dataset;
  if (seen.lionvizVisit === visit) return undefined;
  seen.lionvizVisit = visit;
  const folder = location.pathname.replace(new RegExp(`(/${from})?/?$`), "");
  history.pushState({}, "", `${folder}/${to}${search}`);
  dispatchEvent(new PopStateEvent("popstate"));
  return undefined;
}

/** Streamlit puts the page's bare address in place at a moment of its own, before this or after.
 * @param {string} page @param {string} search */
function complete(page, search) {
  const fill = () => {
    if (!location.search && location.pathname.endsWith(`/${page}`)) history.replaceState({}, "", search);
  };
  const timer = setInterval(fill, GLANCE_MS);
  const stop = () => {
    clearInterval(timer);
    removeEventListener("popstate", stop);
  };
  addEventListener("popstate", stop);
  fill();
  return stop;
}
