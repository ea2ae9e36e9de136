// The playback controls: stepping, playing and scrubbing, by mouse or keyboard.
import {byId} from "./dom.js";
import {clamp, grouped} from "./numbers.js";

export class Player {
  position = 0;
  #panes = [];
  #length = 0;
  #frame = null;

  /** `onMove` is called after each change of position. */
  constructor(onMove) {
    this.onMove = onMove;
    const moves = {
      "to-start": () => this.seek(0),
      "previous-shift": () => this.#toShift(-1),
      back: () => this.seek(this.position - 1),
      play: () => (this.#frame === null ? this.#play() : this.#pause()),
      forward: () => this.seek(this.position + 1),
      "next-shift": () => this.#toShift(1),
      "to-end": () => this.seek(this.#length),
    };
    for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", move);
    byId("scrubber").addEventListener("input", (event) => this.seek(event.target.valueAsNumber));
    document.addEventListener("keydown", (event) => {
      const move = moves[Player.#moveFor(event)];
      if (move === undefined) return;
      event.preventDefault();
      move();
    });
    // A control used by mouse gives up the focus, or it would take the next Space or arrow key for itself.
    let byMouse = false;
    document.addEventListener("pointerdown", () => (byMouse = true));
    document.addEventListener("keydown", () => (byMouse = false));
    document.addEventListener("click", ({target}) => byMouse && target.closest("button, .scroller")?.blur());
    document.addEventListener(
      "change",
      ({target}) => byMouse && target.closest("select, [type=checkbox]")?.blur(),
    );
  }

  static #moveFor({key, shiftKey, ctrlKey, altKey, metaKey, target}) {
    if (ctrlKey || altKey || metaKey || target.matches("textarea, select, [type=text], .scroller"))
      return null;
    if (key === " ") return target.matches("button, [type=checkbox]") ? null : "play";
    if (key === "ArrowLeft") return shiftKey ? "previous-shift" : "back";
    if (key === "ArrowRight") return shiftKey ? "next-shift" : "forward";
    return {Home: "to-start", End: "to-end"}[key];
  }

  get atEnd() {
    return this.position === this.#length;
  }

  load(panes, position) {
    this.#panes = panes;
    this.#length = Math.max(0, ...panes.map((pane) => pane.length));
    byId("scrubber").max = this.#length;
    for (const pane of panes) pane.measure();
    this.seek(position);
  }

  resize() {
    for (const pane of this.#panes) pane.measure();
    this.#show(this.position);
  }

  seek(position) {
    this.#pause();
    this.#show(position);
  }

  /** In predict mode, playback stops at the next question. */
  get #limit() {
    return Math.max(0, ...this.#panes.map((pane) => pane.limit));
  }

  #show(position) {
    this.position = clamp(position, 0, this.#limit);
    const quiz = this.#panes[0]?.quiz;
    byId("scrubber").value = this.position;
    byId("scrubber").style.setProperty("--done", `${(100 * this.position) / Math.max(1, this.#length)}%`);
    byId("position").textContent =
      `step ${grouped(this.position)}${quiz ? "" : ` / ${grouped(this.#length)}`}`;
    for (const pane of this.#panes) pane.show(this.position);
    if (position > this.position) quiz?.insist();
    this.onMove();
  }

  /** Moves to the nearest shift of any pane. */
  #toShift(direction) {
    const positions = this.#panes
      .filter((pane) => direction < 0 || this.position < pane.length)
      .map((pane) => pane.timeline.shiftFrom(this.position, direction));
    if (positions.length > 0) this.seek(direction > 0 ? Math.min(...positions) : Math.max(...positions));
  }

  #play() {
    if (this.position === this.#length) this.#show(0);
    byId("play").setAttribute("aria-pressed", true);
    let before = null;
    let owed = 1;
    const tick = (now) => {
      // A tab that was hidden goes on from where it stood.
      owed += (Math.min(now - (before ?? now), 100) / 1000) * byId("speed").value;
      before = now;
      if (owed >= 1) this.#show(this.position + Math.floor(owed));
      owed %= 1;
      this.#frame = requestAnimationFrame(tick);
      if (this.position === this.#limit) this.#pause();
    };
    this.#frame = requestAnimationFrame(tick);
  }

  #pause() {
    cancelAnimationFrame(this.#frame);
    this.#frame = null;
    byId("play").setAttribute("aria-pressed", false);
  }
}
