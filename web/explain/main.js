// Ties the page together: an example goes from the form or the address to a source, and its runs to the panes.
// No algorithm is written here: the page draws the steps that the library took.
import {drawComparison} from "./comparison.js";
import {byId} from "./dom.js";
import {BLANK_EXAMPLE, edited, inEffect, readAddress, writeAddress} from "./example.js";
import {Form} from "./form.js";
import {Pane} from "./pane.js";
import {Player} from "./player.js";
import {PRESETS} from "./presets.js";
import {sourceFor} from "./source.js";

/** Browsers limit how often an address may be replaced. */
const ADDRESS_DELAY_MS = 150;
const COMPARISON_DELAY_MS = 30;

function showError(error) {
  byId("error").textContent = error.message;
  byId("error").hidden = false;
}

class App {
  #example = BLANK_EXAMPLE;
  #comparison = null;
  #addressTimer = null;
  /** The position to load the latest example at, until that load begins. */
  #wanted = null;
  #loading = false;
  /** Ends the wait for a comparison that an edit has made stale. */
  #cancelComparison = null;

  /** `given` holds the fields that the page opens with. */
  constructor(source, catalogue, given) {
    Object.assign(this, {source, catalogue, given});
    this.form = new Form(catalogue, source, (fields) => this.#edit(fields));
    this.player = new Player(() => this.#saveSoon());
    addEventListener("hashchange", () => this.open());
    addEventListener("resize", () => {
      this.player.resize();
      this.#drawComparison();
    });
    byId("share").addEventListener("click", () => this.#share());
  }

  open() {
    const {example, position} = readAddress();
    const {algorithm, versus = "", building = false, predict = false} = example;
    const chosen = algorithm ? {algorithm, versus, building, predict} : {predict};
    const typed = this.source.editable && (example.patterns || example.text);
    const fields = typed ? example : {...Object.values(PRESETS)[0][0].example, ...this.given, ...chosen};
    this.form.fill({...BLANK_EXAMPLE, ...fields});
    this.#change({...BLANK_EXAMPLE, ...fields}, position);
  }

  /** Predict mode asks about one algorithm, and a second could give the answers away. */
  get #chosen() {
    const {algorithm, versus, predict} = this.#example;
    return versus && !predict ? [algorithm, versus] : [algorithm];
  }

  /** An edit starts the run again, but predict mode begins and ends where the student is. */
  #edit(fields) {
    const stays = Object.keys(fields).join() === "predict" && !(fields.predict && this.player.atEnd);
    const position = stays ? this.player.position : 0;
    this.#change(this.source.editable ? edited(this.#example, fields, this.catalogue) : fields, position);
  }

  /** One load runs at a time; edits made meanwhile are gathered into the next. */
  async #change(fields, position = 0) {
    this.#example = {...this.#example, ...fields};
    this.form.reflect(this.#example);
    this.#wanted = position;
    this.#cancelComparison?.();
    if (this.#loading) return;
    this.#loading = true;
    byId("panes").setAttribute("aria-busy", true);
    while (this.#wanted !== null) {
      const start = this.#wanted;
      this.#wanted = null;
      await this.#loadRuns(inEffect(this.#example), start);
      if (this.#wanted === null) await this.#loadComparison();
    }
    byId("panes").setAttribute("aria-busy", false);
    this.#loading = false;
  }

  async #loadRuns(example, position) {
    let runs = null;
    try {
      runs = await Promise.all(this.#chosen.map((algorithm) => this.source.run(algorithm, example)));
      byId("error").hidden = true;
    } catch (error) {
      showError(error);
    }
    byId("panes").classList.toggle("stale", runs === null);
    if (runs === null) return this.#saveSoon();
    const panes = runs.map(
      (run) =>
        new Pane(run, {
          description: this.catalogue.find(({name}) => name === run.algorithm),
          remark: run.patterns.length < example.patterns.length ? " It takes only the first pattern." : "",
          building: example.building && runs.some((other) => other.building),
          predictFrom: example.predict ? position : null,
          seek: (to) => this.player.seek(to),
          choosePhase: (building) => this.#change({building}),
        }),
    );
    byId("panes").classList.toggle("paired", panes.length > 1);
    // A phase's button is replaced with its pane, and the keyboard must not lose its place.
    const {phase} = document.activeElement.dataset;
    byId("panes").replaceChildren(...panes.map((pane) => pane.element));
    if (phase && !example.predict) byId("panes").querySelector(`[data-phase=${phase}]`)?.focus();
    return this.player.load(panes, position);
  }

  /** A comparison can succeed where a run has too many steps. Any other failure was reported for the run. */
  async #loadComparison() {
    if (this.#example.predict) {
      this.#comparison = null;
      this.#drawComparison();
      return;
    }
    const edit = new Promise((resolve) => (this.#cancelComparison = resolve));
    // The run is painted first, and has the processor to itself until then.
    await Promise.race([edit, new Promise((resolve) => setTimeout(resolve, COMPARISON_DELAY_MS))]);
    if (this.#wanted !== null) return;
    const answer = this.source.comparison(inEffect(this.#example)).catch(() => null);
    const comparison = await Promise.race([edit, answer]);
    if (this.#wanted !== null) return;
    this.#comparison = comparison;
    this.#drawComparison();
  }

  #drawComparison() {
    drawComparison(this.#comparison, this.catalogue, this.#chosen);
  }

  #saveSoon() {
    clearTimeout(this.#addressTimer);
    this.#addressTimer = setTimeout(() => this.#save(), ADDRESS_DELAY_MS);
  }

  #save() {
    const {algorithm, versus, building, predict} = this.#example;
    writeAddress(
      this.source.editable ? inEffect(this.#example) : {algorithm, versus, building, predict},
      this.player.position,
    );
  }

  async #share() {
    this.#save();
    const button = byId("share");
    try {
      await navigator.clipboard.writeText(location.href);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Copy the address";
    }
    setTimeout(() => (button.textContent = "Copy link"), 2000);
  }
}

function followTheme() {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const {dataset} = document.documentElement;
  const set = (isDark) => (dataset.theme = isDark ? "dark" : "light");
  set(dark.matches);
  dark.addEventListener("change", () => set(dark.matches));
  byId("theme").addEventListener("click", () => set(dataset.theme !== "dark"));
}

async function openPage(data) {
  const source = sourceFor(data);
  try {
    // The static site has no catalogue but that of its WebAssembly.
    new App(source, data.catalogue ?? (await source.catalogue()), data.example).open();
  } catch (error) {
    showError(error);
  }
}

followTheme();
openPage(JSON.parse(byId("data").textContent));
