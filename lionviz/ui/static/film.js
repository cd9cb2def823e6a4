/** The buttons that film the page's player. A GIF's pictures go to the server, which encodes them. */

/** @type {typeof import("../../player/static/clip.js")} */
const { Clip, still } = await import(`${location.origin}{PLAYER_URL}/clip.js`);
/** @type {typeof import("../../player/static/download.js")} */
const { download } = await import(`${location.origin}{PLAYER_URL}/download.js`);

/** @typedef {{name: string, title: string, count: number, width: number, room: number,
 *   gif: string, refusal: string}} Order */

/** @param {{parentElement: HTMLElement, data: Order,
 *   setTriggerValue: (name: string, value: unknown) => void}} component */
export default function ({ parentElement: host, data, setTriggerValue }) {
  const [status] = host.getElementsByTagName("output");
  const [part] = host.getElementsByTagName("select");
  const buttons = [...host.getElementsByTagName("button")];

  /** @param {string} words @param {boolean} busy */
  function report(words, busy) {
    status.textContent = words;
    for (const button of buttons) button.disabled = busy;
  }

  /** @param {Blob} blob */
  function save(blob) {
    const name = `${data.name}.${blob.type.split("/")[1]}`;
    download(blob, name);
    report(`Saved ${name} (${(blob.size / 1e6).toFixed(1)} MB).`, false);
  }

  /** @param {number} share */
  function onProgress(share) {
    if (!host.isConnected) throw new Error("The dialog was closed.");
    report(`Filming: ${Math.round(100 * share)}%. Keep this tab in view.`, true);
  }

  /** @param {string} kind */
  async function film(kind) {
    /** @type {import("./mount.js").Host | null | undefined} */
    const stage = document.querySelector('[data-testid="lionviz-player"]')?.parentElement;
    if (!stage?.lionviz) return report("There is no player on the page to film.", false);
    if (kind === "still") return save(await still(stage.lionviz.player, data.title));
    const chosen = /** @type {import("../../player/static/clip.js").Part} */ (part.value);
    const clip = new Clip(stage.lionviz.player, data.title, chosen);
    try {
      onProgress(0);
      if (kind === "video") return save(await clip.video(onProgress));
      const pictures = await clip.pictures(data, onProgress);
      report("Making the GIF…", true);
      host.dataset.waiting = "true";
      setTriggerValue("pictures", pictures);
    } catch (error) {
      report(error instanceof Error ? error.message : "Filming failed.", false);
    } finally {
      clip.destroy();
    }
  }

  if (!status.textContent) report("", false); // they are disabled until they can act
  for (const button of buttons) button.onclick = () => film(button.value);
  if (host.dataset.waiting && (data.gif || data.refusal)) {
    delete host.dataset.waiting;
    if (data.refusal) report(data.refusal, false);
    else save(new Blob([Uint8Array.from(atob(data.gif), (c) => c.charCodeAt(0))], { type: "image/gif" }));
  }
}
