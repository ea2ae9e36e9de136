// The report's data, and its numbers as people read them.

export const select = (selector) => document.querySelector(selector);

export const fromTemplate = (id) => select(`template#${id}`).content.firstElementChild.cloneNode(true);

const data = JSON.parse(select("#data").textContent);
const documents = new Map(data.documents.map((entry) => [entry.name, entry]));

export const report = {
  summary: data.summary,
  capNotice: data.report.capped ? data.capNotice : "",
  skipped: data.report.skipped,
  pairs: data.report.pairs.map((pair, index) => ({
    ...data.rules[index],
    rank: index + 1,
    capped: pair.capped === true,
    passages: pair.passages.map((passage) => ({
      words: passage.words,
      ranges: [
        [passage.a_begin, passage.a_end],
        [passage.b_begin, passage.b_end],
      ],
    })),
    sides: [
      {...documents.get(pair.a), share: pair.a_covered},
      {...documents.get(pair.b), share: pair.b_covered},
    ],
  })),
};

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const percentage = (share) =>
  share < 0.01 ? "<1%" : `${Math.min(Math.round(100 * share), share < 1 ? 99 : 100)}%`;

export const nameOf = (side) => (side.source ? `${side.name} (source)` : side.name);
