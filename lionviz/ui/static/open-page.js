/** Goes to another page's link as Forward would, or completes this page's address. Streamlit's own ways
 * leave a stray step in the history. */

/** @param {{data: {from: string, to: string, query: string, visit: string}}} component */
export default function ({ data: { from, to, query, visit } }) {
  const seen = document.documentElement.dataset;
  if (seen.lionvizVisit === visit) return;
  seen.lionvizVisit = visit;
  const folder = location.pathname.replace(new RegExp(`(/${from})?/?$`), "");
  const address = `${folder}/${to}${query && "?"}${query}`;
  if (from === to) return history.replaceState({}, "", address);
  history.pushState({}, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
}
