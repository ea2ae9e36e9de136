// The fields and choices at the top of the page.
import {byId, html} from "./dom.js";
import {BLANK_EXAMPLE, usesHash} from "./example.js";
import {grouped} from "./numbers.js";
import {PRESETS} from "./presets.js";

const PLAIN_FIELDS = ["text", "radix", "modulus", "alphabet", "algorithm", "versus"];

const byteLength = (string) => new TextEncoder().encode(string).length;

export class Form {
  /** `onEdit` gets the fields that changed. */
  constructor(catalogue, source, onEdit) {
    this.chips = catalogue.map(({name, title, short}) => {
      const chip = html(
        "button",
        {type: "button", value: name, title, onclick: () => onEdit({algorithm: name})},
        short,
      );
      const options = ["algorithm", "versus"].map((id) =>
        byId(id).appendChild(new Option(id === "versus" ? short : title, name)),
      );
      for (const control of [chip, ...options]) control.disabled = !source.has(name);
      if (chip.disabled) chip.title = `${title} takes too many steps here to be in this file`;
      return chip;
    });
    byId("algorithms").append(...this.chips);

    for (const id of PLAIN_FIELDS) byId(id).addEventListener("input", () => onEdit({[id]: byId(id).value}));
    byId("patterns").addEventListener("input", () =>
      onEdit({patterns: byId("patterns").value.split("\n").filter(Boolean)}),
    );
    byId("first").addEventListener("input", () => onEdit({first: byId("first").checked}));
    byId("form").addEventListener("submit", (event) => event.preventDefault());
    byId("predict").addEventListener("input", () => onEdit({predict: byId("predict").checked}));
    if (!source.editable) Form.#lock();

    const menu = byId("preset");
    const presets = Object.values(PRESETS).flat();
    menu.hidden = !source.editable;
    menu.append(
      ...Object.entries(PRESETS).map(([label, group]) =>
        html(
          "optgroup",
          {label},
          group.map(({title}) => new Option(title)),
        ),
      ),
    );
    // Once a field has been changed, the example is no longer the one that the menu names.
    const forget = () => (menu.selectedIndex = 0);
    byId("form").addEventListener("input", forget);
    byId("algorithms").addEventListener("click", forget);
    addEventListener("hashchange", forget);
    menu.addEventListener("change", () => {
      if (menu.selectedIndex === 0) return;
      const example = {
        ...BLANK_EXAMPLE,
        predict: byId("predict").checked,
        ...presets[menu.selectedIndex - 1].example,
      };
      this.fill(example);
      onEdit(example);
    });
  }

  static #lock() {
    byId("form").classList.add("locked");
    byId("locked").hidden = false;
    byId("first").disabled = true;
    for (const field of byId("form").querySelectorAll("textarea, input")) {
      field.readOnly = true;
      field.setAttribute("aria-describedby", "locked");
    }
  }

  /** Fills the fields that the user types in. */
  fill(example) {
    for (const id of PLAIN_FIELDS) byId(id).value = example[id];
    byId("patterns").value = example.patterns.join("\n");
    byId("first").checked = example.first;
  }

  /** Updates the choices and sizes that depend on the example. */
  reflect({algorithm, versus, text, patterns, modulus, predict}) {
    byId("predict").checked = predict;
    byId("versus").disabled = predict;
    document.body.classList.toggle("predicting", predict);
    for (const chip of this.chips) chip.setAttribute("aria-pressed", chip.value === algorithm);
    byId("algorithm").value = algorithm;
    byId("hash-fields").hidden = !usesHash({algorithm, versus});
    if (byId("modulus").value !== modulus) byId("modulus").value = modulus;
    byId("text-size").textContent = `n = ${grouped(byteLength(text))}`;
    const several = patterns.length > 1 || algorithm === "aho-corasick";
    byId("pattern-size").textContent = several
      ? "one on each line"
      : `m = ${grouped(byteLength(patterns[0] ?? ""))}`;
    byId("patterns").rows = Math.min(4, Math.max(1, patterns.length));
  }
}
