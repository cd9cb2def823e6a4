/** In a talk, the view's title and the way to the next one. */
import { button, element, setText } from "./dom.js";

export class TalkBar {
  /** The presenter has paused or stepped in this view, so a clicker steps through its phases. */
  stepping = false;

  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    this.title = element("h2");
    this.count = element("span");
    this.back = button("Previous view", "Previous view (↑)", "‹", () => this.go(-1));
    this.forward = button("Next view", "Next view (↓)", "›", () => this.go(1));
    this.root = element("header", "lv-talk", this.title, this.back, this.count, this.forward);
  }

  /** The talk's place, while one is being presented. */
  get talk() {
    return this.player.switches.present ? this.player.payload.view.talk : undefined;
  }

  /** A clicker's button. Returns whether it belongs to the talk. @param {number} step */
  click(step) {
    if (!this.talk || this.stepping) return false;
    this.go(step);
    return true;
  }

  /** @param {number} step */
  go(step) {
    const { talk } = this;
    if (talk && talk.place + step >= 0 && talk.place + step < talk.count) this.player.listeners.onTalk?.(step);
  }

  draw() {
    const { talk } = this;
    if (this.root.hidden !== !talk) this.root.hidden = !talk;
    if (!talk) return;
    setText(this.title, talk.title);
    setText(this.count, `${talk.place + 1} / ${talk.count}`);
    this.back.disabled = talk.place === 0;
    this.forward.disabled = talk.place + 1 === talk.count;
  }
}
