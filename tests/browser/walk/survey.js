/** Runs in every page of a walk: what is on the screen, and whether the server has answered. */

const traffic = { sent: 0, received: 0, addresses: 0 };

const { send } = WebSocket.prototype;
const heard = new WeakSet();
WebSocket.prototype.send = function (data) {
  if (!heard.has(this)) this.addEventListener("message", () => (traffic.received = performance.now()));
  heard.add(this);
  traffic.sent = performance.now();
  send.call(this, data);
};

const { pushState } = history;
history.pushState = function (...given) {
  traffic.addresses += 1;
  pushState.apply(this, given);
};

const all = (selector, root = document) => [...root.querySelectorAll(selector)].filter((each) => each.checkVisibility());
const words = (element) => element.innerText.trim();
const field = (root) => root.querySelector("input, textarea");
const caption = (root) => root.querySelector("p")?.innerText ?? "";
const ticked = '[aria-checked="true"], [aria-pressed="true"], label:has(:checked)';

// By Streamlit's name for it: a kind of control, and how to read its value.
const KINDS = {
  stSelectbox: ["select", (root) => field(root).value],
  stMultiSelect: ["multiselect", (root) => all("[data-tag]", root).map(words).sort().join("|")],
  stNumberInput: ["number", (root) => field(root).value],
  stTextInput: ["text", (root) => field(root).value],
  stTextArea: ["table", (root) => field(root).value],
  stSlider: ["slider", (root) => field(root).ariaValueText],
  stCheckbox: ["switch", (root) => `${field(root).checked}`],
  stButtonGroup: ["choice", (root) => all(ticked, root).map(words).join()],
  stRadio: ["choice", (root) => all(ticked, root).map(words).join()],
  stFileUploader: ["upload", () => null],
  stButton: ["button", () => null],
  stPopover: ["button", () => null],
  stExpander: ["fold", () => null],
  stPlotlyChart: ["chart", () => null],
};

function controls() {
  const found = [];
  const add = (root, kind, name, value, disabled) => {
    root.dataset.walk = name;
    const place = root.closest('[role="dialog"]') ? "overlay" : root.closest('[data-testid="stSidebar"]') ? "sidebar" : "main";
    found.push({ kind, name, value, disabled, place });
  };
  for (const [id, [kind, read]] of Object.entries(KINDS)) {
    for (const root of all(`[data-testid="${id}"]`)) {
      const label = root.querySelector("input[aria-label], textarea")?.ariaLabel ?? (caption(root) || kind);
      // The key tells apart two algorithms' controls. Its last part changes with each new widget.
      const key = root.closest('[data-testid="stElementContainer"]')?.className.match(/st-key-(\S+)-/)?.[1];
      const named = kind === "upload" ? caption(root) : label;
      const disabled = Boolean((field(root) ?? root.querySelector("button"))?.disabled);
      add(root, kind, key ? `${named} (${key})` : named, read(root), disabled);
    }
  }
  // Present would hide every control, and the map's tools only choose what a click does.
  for (const root of all(".lv-controls button[aria-pressed]")) {
    if (!["Present", "Set start", "Set goal", "Paint walls"].includes(words(root))) add(root, "player", words(root), root.ariaPressed, root.disabled);
  }
  return found;
}

window.isWorking = () => all('[data-testid="stProgress"]').length > 0;

window.isQuiet = () =>
  document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState === "notRunning" &&
  traffic.received > 0 &&
  // A request from a part of the page that has gone gets no answer.
  performance.now() - traffic.sent > (traffic.received > traffic.sent ? 0 : 1500) &&
  (performance.now() - traffic.received > 120 || window.isWorking()) &&
  !document.querySelector('[data-testid="stSkeleton"], [data-testid="stFileChipIconSpinner"]');

window.survey = () => ({
  link: location.pathname + location.search,
  addresses: traffic.addresses,
  controls: controls(),
  overlay: all('[role="dialog"]').length > 0,
  crashes: all('[data-testid="stException"]').map(words),
  errors: all('[data-testid="stAlertContentError"]').map(words),
  notices: all('[data-testid="stAlertContentWarning"], [data-testid="stAlertContentInfo"]').map(words),
  working: window.isWorking(),
  results: [
    ...all("[data-scenario]").map((player) => player.dataset.scenario),
    ...all(".lv-conclusion, .lv-table, .lv-figure:not(.lv-player *), .lv-problem, .st-key-lesson-text").map((each) => each.textContent),
  ],
});
