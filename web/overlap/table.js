// Tables that sort by a click on a heading.
import {counted, element, linkTo, nameOf, percentage, report} from "./report.js";

const collator = new Intl.Collator("en", {numeric: true});
// Each table's order is kept under its name, so that it outlives a visit to a pair or a new threshold.
const orders = new Map();

/**
 * A column has a `title`, a `kind` for the style sheet, `cell(item)` for its content, and `key(item)` if it
 * sorts. A click on a row goes to `addressOf(item)`.
 */
export function sortableTable(name, columns, items, addressOf) {
  const rows = items.map((item) => {
    const cells = columns.map(({kind, cell}) => element("td", {className: kind}, ...[cell(item)].flat()));
    const row = element("tr", {}, ...cells);
    row.addEventListener("click", (event) => {
      if (!event.target.closest("a") && getSelection().isCollapsed) location.hash = addressOf(item);
    });
    return {item, row};
  });
  const body = element("tbody");
  const headings = columns.map((column) => element("th", {className: column.kind, scope: "col"}));

  function arrange() {
    const {index, sign} = orders.get(name) ?? {index: 0, sign: 1};
    const {key} = columns[index];
    const compare = (x, y) => (typeof x === "string" ? collator.compare(x, y) : x - y);
    const sorted = [...rows].sort((x, y) => sign * compare(key(x.item), key(y.item)));
    body.replaceChildren();
    for (const {row} of sorted) body.append(row);
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[index].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  }

  columns.forEach((column, index) => {
    if (!column.key) return headings[index].append(column.title);
    headings[index].appendChild(element("button", {}, column.title)).addEventListener("click", () => {
      const last = orders.get(name) ?? {index: 0, sign: 1};
      orders.set(name, {index, sign: last.index === index ? -last.sign : column.largestFirst ? -1 : 1});
      arrange();
    });
  });
  arrange();
  return element(
    "table",
    {className: name.split(" ")[0]},
    element("thead", {}, element("tr", {}, ...headings)),
    body,
  );
}

export const scoreCell = (score) => [
  element("span", {}, percentage(score)),
  element("meter", {value: score, ariaHidden: "true"}),
];

function notesOnPair(pair) {
  return [
    pair.capped && "or more: repetitive text",
    pair.explainedBy.length > 0
      ? `explained by ${pair.explainedBy.map((source) => source.label).join(", ")}`
      : pair.chance && "may be chance",
    pair.documents.some((entry) => entry.warnings.length > 0) && "has a warning",
  ]
    .filter(Boolean)
    .join("; ");
}

export function pairTable(name, pairs) {
  const addressOf = (pair) => `#pair-${pair.rank}`;
  const sideColumns = (side, title) => [
    {
      title,
      kind: `name side-${side}`,
      cell: (pair) => linkTo(pair.documents[side], addressOf(pair)),
      key: (pair) => nameOf(pair.documents[side]),
    },
    {
      title: "Shared",
      kind: `number share side-${side}`,
      cell: (pair) => percentage(pair.shares[side]),
      key: (pair) => pair.shares[side],
      largestFirst: true,
    },
  ];
  const columns = [
    {title: "#", kind: "number soft rank", cell: (pair) => pair.rank, key: (pair) => pair.rank},
    {
      title: "Score",
      kind: "score",
      cell: (pair) => scoreCell(pair.score),
      key: (pair) => pair.score,
      largestFirst: true,
    },
    ...sideColumns(0, report.work),
    ...sideColumns(1, "With"),
    {
      title: "Longest passage",
      kind: "number longest",
      cell: (pair) => counted(pair.longest.words, report.unit),
      key: (pair) => pair.longest.words,
      largestFirst: true,
    },
    {title: "Note", kind: "soft note", cell: notesOnPair},
  ];
  return sortableTable(`pairs ${name}`, columns, pairs, addressOf);
}
