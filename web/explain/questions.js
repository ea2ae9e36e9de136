// What predict mode asks before a step. The answers are the step's own numbers.
import {shortName} from "./letters.js";

/** Returns {prompt, answer} for a step that is asked for, and otherwise null. */
export function questionFor(step, {text, graph, hash}, building) {
  if (building) return step.question === undefined ? null : {prompt: step.question, answer: step.answer};
  const letter = (i) => `T[${i}] = '${shortName(text, i)}'`;
  const ask = (prompt, answer) => ({prompt, answer: String(answer)});
  switch (step.kind) {
    case "shift":
      // An automaton's shift follows from its state, and a hash's is always 1.
      return graph || hash ? null : ask("By how many places does the pattern shift?", step.by);
    case "read":
    case "fail":
      return ask(
        `In state ${step.from}, the next letter is ${letter(step.i)}. Which state comes next?`,
        step.to,
      );
    case "hash": {
      // The first window is worked out while the tables are built.
      if (step.begin === 0) return ask("What is the hash of the first window?", step.hash);
      const digit = (i) => `${letter(i)} (digit ${hash.digits[text.bytes[i]]})`;
      return ask(
        `${digit(step.begin - 1)} leaves, and ${digit(step.end - 1)} enters. What is the next hash?`,
        step.hash,
      );
    }
    default:
      return null;
  }
}

/** The typed answer in the form that answers have, or null if it is neither a number nor "none". */
export function normalisedAnswer(typed) {
  const plain = typed
    .normalize("NFKC")
    .trim()
    .replace(/^[−–]/, "-")
    .replaceAll(/(?<=\d)[ ,](?=\d{3})/g, "");
  if (/^(-|none|nowhere)$/i.test(plain)) return "-";
  return /^[+-]?\d+$/.test(plain) ? String(BigInt(plain)) : null;
}
