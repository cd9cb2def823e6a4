/** Goes to another page's link as Forward would. Streamlit's own way leaves a stray step in the history. */

/** @param {{data: {from: string, to: string, query: string, visit: string}}} component */
export default function ({ data: { from, to, query, visit } }) {
  const seen = document.documentElement.dataset;
  if (seen.lionvizVisit === visit) return;
  seen.lionvizVisit = visit;
  const folder = location.pathname.replace(new RegExp(`(/${from})?/?$`), "");
  history.pushState({}, "", `${folder}/${to}?${query}`);
  dispatchEvent(new PopStateEvent("popstate"));
}
