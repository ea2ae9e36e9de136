// Predict mode: asks for each shift, table entry, next state or hash before it is shown, and keeps a score.
import {html} from "./dom.js";
import {grouped} from "./numbers.js";
import {normalisedAnswer, questionFor} from "./questions.js";

export class Quiz {
  /** The furthest position that may be shown: the one before the first step that is still to be asked for. */
  limit = 0;
  #question = null;
  #position = 0;
  /** Maps the position after a step to {given, right}. `given` is null where the answer was only shown. */
  #answers = new Map();

  /** Steps before `start` are not asked for. */
  constructor(run, building, start, seek) {
    Object.assign(this, {run, building, seek});
    this.prompt = html("span");
    this.input = html("input", {
      type: "text",
      id: "answer",
      autocomplete: "off",
      oninput: () => this.input.setCustomValidity(""),
    });
    this.asking = html(
      "form",
      {class: "asking", onsubmit: (event) => this.#submit(event), onkeydown: (event) => this.#leave(event)},
      html("label", {}, this.prompt, this.input),
      html("button", {type: "submit"}, "Check"),
      html("button", {type: "button", id: "reveal", onclick: () => this.#record(null)}, "Show me"),
    );
    this.next = html("button", {type: "button", id: "next-question", onclick: () => seek(this.limit)});
    this.score = html("output", {id: "score", "aria-label": "Score"});
    this.element = html("div", {class: "quiz"}, this.asking, this.next, this.score);
    this.#findQuestion(Math.min(start, run.steps.length));
  }

  #findQuestion(from) {
    const {steps} = this.run;
    this.#question = null;
    for (this.limit = from; this.limit < steps.length; this.limit++) {
      this.#question = questionFor(steps[this.limit], this.run, this.building);
      if (this.#question !== null) return;
    }
  }

  #submit(event) {
    event.preventDefault();
    const given = normalisedAnswer(this.input.value);
    if (given !== null) return this.#record(given);
    this.input.setCustomValidity("Type a whole number, or - for none.");
    return this.input.reportValidity();
  }

  /** The answer field captures the keys that step, so Escape and the left arrow lead out of it. */
  #leave(event) {
    if (event.key === "Escape") event.target.blur();
    if (event.key === "ArrowLeft" && this.input.value === "") this.seek(this.#position - 1);
  }

  #record(given) {
    const position = this.limit + 1;
    const right = given === this.#question.answer;
    this.#answers.set(position, {given, right, answer: this.#question.answer});
    this.input.value = "";
    this.input.setCustomValidity("");
    this.#findQuestion(position);
    this.seek(position);
  }

  /** The word, the colour and the sentence that judge the answer to the step before `position`, if it has one. */
  verdict(position) {
    if (!this.#answers.has(position)) return null;
    const {given, right, answer} = this.#answers.get(position);
    if (right) return ["right", "good", `Yes, ${answer}.`];
    return given === null
      ? ["shown", "move", `It is ${answer}.`]
      : ["wrong", "bad", `It is ${answer}, not ${given}.`];
  }

  show(position) {
    this.#position = position;
    const asking = position === this.limit && this.#question !== null;
    // The keyboard's focus moves with the quiz, but is never taken from a field that is being typed in.
    const {activeElement} = document;
    const free = activeElement === document.body || this.element.contains(activeElement);
    this.asking.hidden = !asking;
    this.next.hidden = position === this.limit;
    this.next.textContent = this.#question === null ? "To the end" : "Next question";
    if (asking) this.prompt.textContent = this.#question.prompt;
    const right = [...this.#answers.values()].filter((answer) => answer.right).length;
    this.score.textContent = `Score: ${grouped(right)} of ${grouped(this.#answers.size)}`;
    if (free) (asking ? this.input : this.next).focus({preventScroll: true});
  }

  /** Moves the focus to the answer field when the student tries to go on without answering. */
  insist() {
    if (!this.asking.hidden) this.input.focus();
  }
}
