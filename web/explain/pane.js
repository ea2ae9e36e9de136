// Everything that is shown of one algorithm's run: of its search, or of the building of its tables.
import {Code} from "./code.js";
import {html} from "./dom.js";
import {Graph} from "./graph.js";
import {HashView} from "./hash.js";
import {LazyViews} from "./lazy_views.js";
import {Log} from "./log.js";
import {Counters, Note} from "./note.js";
import {Overview} from "./overview.js";
import {Quiz} from "./quiz.js";
import {legendElement, Stage} from "./stage.js";
import {TableStage} from "./table_stage.js";
import {Tables} from "./tables.js";
import {Timeline} from "./timeline.js";
import {Trajectory} from "./trajectory.js";
import {WalkStage} from "./walk_stage.js";

/** Presents the building of the tables as a run. Knuth-Morris-Pratt builds by searching its own pattern. */
function tablePhase(run) {
  const text = run.algorithm === "kmp" ? run.patterns[0] : run.text;
  return {...run, text, steps: run.building, tables: run.building_tables};
}

function stageFor(run, timeline, building) {
  if (!building)
    return run.algorithm === "aho-corasick" ? new WalkStage(run, timeline) : new Stage(run, timeline);
  return run.algorithm === "kmp"
    ? new Stage(run, timeline, ["pattern P", "P again"])
    : new TableStage(run, timeline);
}

function codeFor({pseudocode, search_line: searchLine, text, patterns, cut, hash}, timeline, building) {
  const constants = patterns.length > 1 ? {} : {m: patterns[0].bytes.length};
  if (!building) Object.assign(constants, {n: text.bytes.length}, cut === undefined ? {} : {cut});
  if (hash)
    Object.assign(constants, {radix: hash.radix, q: hash.modulus}, building ? {} : {weight: hash.weight});
  return building
    ? new Code(pseudocode.slice(0, searchLine), 0, constants, timeline)
    : new Code(pseudocode.slice(searchLine), searchLine, constants, timeline);
}

export class Pane {
  #shown = null;

  /**
   * `building` shows how the run's tables are built, where it has some, instead of the search. `predictFrom` is
   * the position from which steps are asked for before they are shown, or null.
   */
  constructor(whole, {description, remark, building, predictFrom, seek, choosePhase}) {
    this.building = building && whole.building !== undefined;
    const run = this.building ? tablePhase(whole) : whole;
    const timeline = new Timeline(run.steps, run.text.bytes.length);
    this.timeline = timeline;
    /** A pane without tables waits at its start while the other builds its own. */
    this.length = building && !this.building ? 0 : timeline.length;
    this.quiz = predictFrom === null ? null : new Quiz(run, this.building, predictFrom, seek);

    const stage = stageFor(run, timeline, this.building);
    const overview = this.building ? null : new Overview(stage, timeline, seek);
    const code = codeFor(run, timeline, this.building);
    // In a search, the hash's own view shows all that its table holds.
    const rolling = run.hash && !this.building;
    const figures = [
      rolling && new HashView(run, timeline, seek),
      run.graph && new Graph(run.graph, timeline),
      run.tables.length > 0 && !rolling && new Tables(run.tables, timeline),
    ].filter(Boolean);
    const plotted = timeline.sorts.looks.length > 0 && !this.quiz;
    const history = new LazyViews(
      [
        timeline.sorts.probes.length > 0 && new Log(run, timeline, seek),
        plotted && new Trajectory(run, timeline, seek),
      ].filter(Boolean),
    );
    const manner = {building: this.building, isWalk: stage instanceof WalkStage, quiz: this.quiz};
    const [counters, note] = [new Counters(timeline, manner), new Note(timeline, manner)];
    this.views = [stage, overview, code, ...figures, history, counters, note, this.quiz].filter(Boolean);

    const phase = (label, value) =>
      html(
        "button",
        {
          type: "button",
          "aria-pressed": this.building === value,
          "data-phase": value ? "tables" : "search",
          onclick: () => choosePhase(value),
        },
        label,
      );
    const phases = run.building
      ? html(
          "div",
          {class: "chips"},
          phase(`1 Build the ${run.algorithm === "aho-corasick" ? "trie" : "table"}`, true),
          phase("2 Search", false),
        )
      : null;
    const title = html(
      "div",
      {class: "title"},
      html("h2", {}, description.title),
      phases,
      html("p", {}, description.idea, remark),
    );
    this.element = html(
      "section",
      {class: "pane card", "data-algorithm": run.algorithm},
      html("header", {}, title, counters.element),
      html("div", {class: "dialogue"}, note.element, this.quiz?.element ?? null),
      html(
        "div",
        {class: "work"},
        html("div", {class: "scene"}, stage.element, overview?.element ?? null, legendElement(stage.legend)),
        html(
          "div",
          {class: "figures"},
          figures.map((view) => view.element),
        ),
        code.element,
      ),
      history.element,
    );
  }

  /** The furthest position that may be shown. */
  get limit() {
    return this.quiz?.limit ?? this.length;
  }

  measure() {
    for (const view of this.views) view.measure?.();
    this.#shown = null;
  }

  show(wanted) {
    const position = Math.min(wanted, this.length);
    if (position === this.#shown) return;
    for (const view of this.views) view.show(position, position - 1 === this.#shown);
    this.#shown = position;
    // Scrolling reads the layout, so it waits until all the writing is done.
    for (const view of this.views) view.scroll?.();
  }
}
