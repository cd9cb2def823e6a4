/** The player as a Streamlit component. Streamlit calls this again whenever the data or theme changes. */

/** @type {typeof import("../../player/static/player.js")} */
const { Player } = await import(`${location.origin}{PLAYER_URL}/player.js`);
/** @type {typeof import("../../player/static/focus.js")} */
const { keepKeys } = await import(`${location.origin}{PLAYER_URL}/focus.js`);

const APART_MS = 15;
let unsent = 0; // the player's reports that Streamlit may still be holding

/** @typedef {HTMLElement & {lionviz?: {player: InstanceType<typeof Player>, data: Uint8Array, stop: () => void}}} Host */

/** @param {{parentElement: Host, data: Uint8Array,
 *   setTriggerValue: (name: string, value: unknown) => void}} component */
export default function ({ parentElement: host, data, setTriggerValue: trigger }) {
  if (!host.lionviz) {
    const player = new Player(host, data);
    const lifetime = new AbortController();
    fillWindow(player.root, lifetime.signal);
    restWhileSlidersMove(player, lifetime.signal);
    keepClicksApart(player.root, lifetime.signal);
    keepKeys(player.root, document.body, lifetime.signal);
    host.lionviz = { player, data, stop: () => lifetime.abort() };
  } else if (host.lionviz.data !== data) {
    host.lionviz.data = data;
    host.lionviz.player.load(data);
  }
  const { player, stop } = host.lionviz;
  player.setDark(isDark(host));
  /** @param {string} name @param {unknown} value */
  const setTriggerValue = (name, value) => {
    unsent++;
    trigger(name, value);
    setTimeout(() => unsent--, APART_MS);
  };
  player.listeners = {
    onSwitches: (switches) => setTriggerValue("switches", { ...switches, edition: player.payload.view.edition }),
    onOpen: (place) => setTriggerValue("open", place),
    onEdit: (edit) => setTriggerValue("edit", edit),
    onTalk: (step) => setTriggerValue("talk", step),
    onPlace: (place) => setTriggerValue("place", { ...place, edition: player.payload.view.edition }),
  };
  // Streamlit also cleans up before each new call, when the player must stay.
  return () =>
    setTimeout(() => {
      if (host.isConnected) return;
      stop();
      player.destroy();
    });
}

/** Streamlit sends what happens in one instant as one request, which would redraw only the player and
 * lose the click. So a click that closely follows a report is made again a moment later.
 * @param {HTMLElement} root @param {AbortSignal} signal */
function keepClicksApart(root, signal) {
  addEventListener("click", (event) => {
    const { target } = event;
    const control = target instanceof Element && !root.contains(target) && target.closest("button, label");
    if (!unsent || !(control instanceof HTMLElement)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    setTimeout(() => control.click(), APART_MS);
  }, { capture: true, signal });
}

/** Dark themes have light text. @param {HTMLElement} host */
function isDark(host) {
  const [red, green, blue] = getComputedStyle(host).color.match(/[\d.]+/g)?.map(Number) ?? [];
  return red + green + blue > 384;
}

/** Keeps the player reaching to the window's foot, whatever stands above it.
 * @param {HTMLElement} root @param {AbortSignal} signal */
function fillWindow(root, signal) {
  const page = root.closest('[data-testid="stMain"]') ?? document.body;
  const fit = () => {
    if (document.fullscreenElement) return;
    const top = root.getBoundingClientRect().top + page.scrollTop;
    root.style.setProperty("--lv-height", `${Math.floor(window.innerHeight - top - 10)}px`);
  };
  const observer = new ResizeObserver(() => requestAnimationFrame(fit));
  for (const part of [page, ...page.children]) observer.observe(part);
  fit();
  signal.addEventListener("abort", () => observer.disconnect());
}

/** @param {InstanceType<typeof Player>} player @param {AbortSignal} signal */
function restWhileSlidersMove(player, signal) {
  for (const type of ["keydown", "pointerup"]) {
    const onEvent = (/** @type {Event} */ { target }) => {
      if (target instanceof Element && target.closest('[data-testid="stSlider"]')) player.expectLoad();
    };
    document.addEventListener(type, onEvent, { capture: true, signal });
  }
}
