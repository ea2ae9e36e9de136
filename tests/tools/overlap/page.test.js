// The report, in Chromium.
import assert from "node:assert/strict";
import {execFileSync} from "node:child_process";
import {mkdirSync, mkdtempSync, rmSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {dirname, join} from "node:path";
import {after, afterEach, before, describe, it} from "node:test";
import {pathToFileURL} from "node:url";
import {launchBrowser} from "../../support/chromium.js";

const OWLS = "Owls hunt mice at night, mostly by ear";
const TIDES = "Tides follow the moon around our planet twice a day";
const filler = (prefix, lines) => Array.from({length: lines}, (_, line) => `${prefix}${line}`).join("\n");
const words = (prefix, count) => filler(prefix, count).replaceAll("\n", " ");

// Ann, Bob and Cy are one cluster, Dee and Eve another; Flo and Gus copied the book, and Hal nothing.
const moodle = (name) => `class/${name}_1${name.length}_assignsubmission_file_/essay.txt`;
const CLASS = {
  [moodle("Ann")]: `${words("p", 90)} ${words("ann", 10)}`,
  [moodle("Bob")]: `${words("p", 90)} ${words("q", 30)}`,
  [moodle("Cy")]: `${words("q", 30)} ${words("cy", 70)}`,
  [moodle("Dee")]: `${words("r", 60)} ${words("dee", 40)}`,
  [moodle("Eve")]: `${words("eve", 40)} ${words("r", 60)}`,
  [moodle("Flo")]: `${words("s", 80)} ${words("flo", 20)}`,
  [moodle("Gus")]: `${words("gus", 20)} ${words("s", 80)}`,
  [moodle("Hal")]: words("hal", 100),
  book: words("s", 200),
};

const PROGRAM = `import java.util.*;
class A {
  static int sum(int[] xs) {
    int total = 0;

    for (int i = 0; i < xs.length; i++) total += xs[i];
    return total;
  }
}
`;

describe("the report", () => {
  let browser, page, scratch;
  const faults = [];
  const texts = (selector) => page.locator(selector).allTextContents();
  const names = async (selector) => (await texts(selector)).map((name) => name.replace("/essay.txt", ""));
  const attributes = (selector, name) =>
    page.$$eval(selector, (nodes, key) => nodes.map((node) => node.getAttribute(key)), name);
  /** Follows a link, and waits for the view that it leads to. */
  async function follow(link, shown) {
    await page.click(link);
    await page.waitForSelector(shown);
  }

  /** Writes the files, reports on those that `flags` do not name, and opens the report at `hash`. */
  async function open(files, flags = [], hash = "") {
    const cwd = mkdtempSync(join(scratch, "case"));
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), {recursive: true});
      writeFileSync(join(cwd, name), text);
    }
    const tops = new Set(Object.keys(files).map((name) => name.split("/")[0]));
    const works = [...tops].filter((name) => !flags.includes(name));
    execFileSync("dowse-overlap", ["--html=report.html", ...flags, "--", ...works], {cwd});
    await page.goto(pathToFileURL(join(cwd, "report.html")).href + hash);
  }

  before(async () => {
    scratch = mkdtempSync(join(tmpdir(), "dowse-"));
    browser = await launchBrowser();
    page = await browser.newPage({viewport: {width: 1366, height: 768}});
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url().includes("report.html") || faults.push(request.url()));
  });
  afterEach(() => assert.deepEqual(faults.splice(0), []));
  after(async () => {
    await browser.close();
    rmSync(scratch, {recursive: true});
  });

  it("ranks the pairs, lists what it skipped, and leaves the judging to a person", async () => {
    await open({ann: `${OWLS} ${TIDES}`, bob: `${OWLS} ${filler("b", 12)}`, book: TIDES, empty: ""}, [
      "--against",
      "book",
    ]);
    assert.deepEqual(await texts("#list a"), ["ann", "book (source)", "ann", "bob"]);
    assert.deepEqual(await texts("td.share"), ["56%", "100%", "44%", "40%"]);
    assert.deepEqual(await texts("#skipped li:visible"), ["empty: empty"]);
    assert.match(await page.innerText("body"), /evidence for a person to judge/);
    await page.fill("#filter", "BOB");
    assert.deepEqual(await texts("#list a"), ["ann", "bob"]);
  });

  it("goes to a pair, to the next, and back", async () => {
    await open({ann: `${OWLS} ${TIDES}`, bob: TIDES, eve: `${OWLS} too`});
    await page.click("td.longest");
    await page.waitForSelector("h2:has-text('bob')");
    await page.click("#next-pair");
    await page.waitForSelector("h2:has-text('eve')");
    assert.ok(await page.isDisabled("#next-pair"));
    await page.keyboard.press("Escape");
    await page.waitForSelector("a:focus[href='#pair-2']");
  });

  it("marks exactly the passages, in one colour on both sides, however the files were saved", async () => {
    const a = `\ufeff😀 Déjà: ${OWLS}.\r\n猫 ${TIDES}!`;
    const b = `${TIDES.toUpperCase()} — voilà — ${OWLS}`;
    await open({a, b: Buffer.from(`\ufeff${b}`, "utf16le")}, [], "#pair-1");
    assert.deepEqual(await texts(".text"), [a.slice(1).replace("\r", ""), b]);
    assert.deepEqual(await texts("mark"), [OWLS, TIDES, TIDES.toUpperCase(), OWLS]);
    const colours = await page.$$eval("mark", (marks) =>
      marks.map((mark) => getComputedStyle(mark).backgroundColor),
    );
    assert.deepEqual([colours[3], colours[2]], [colours[0], colours[1]]);
    assert.notEqual(colours[0], colours[1]);
  });

  it("brings a passage level with its partner, by click or by key", async () => {
    const around = (side, first, second) =>
      [filler(`${side}x`, 90), first, filler(`${side}y`, 200), second, filler(`${side}z`, 90)].join("\n");
    await open({a: around("a", TIDES, OWLS), b: around("b", OWLS, TIDES)}, ["--min-covered=0"], "#pair-1");
    const expectLevel = async (passage) => {
      assert.deepEqual(await texts(".current"), [passage, passage]);
      const [left, right] = await page.$$eval(".current", (marks) =>
        marks.map((mark) => mark.getBoundingClientRect().top),
      );
      assert.ok(Math.abs(left - right) < 2 && left > 0 && left < 768, `${left} and ${right}`);
    };
    await expectLevel(TIDES);
    await page.locator("mark").nth(2).click();
    await expectLevel(OWLS);
    await page.keyboard.press("n");
    await expectLevel(TIDES);
  });

  it("links a passage that lies inside a longer one", async () => {
    await open({a: OWLS, b: `${OWLS}; they hunt mice at dusk`}, [], "#pair-1");
    await page.locator("mark").last().click();
    assert.deepEqual(await texts(".current"), ["hunt mice at", "hunt mice at"]);
  });

  it("greys the template's text", async () => {
    await open(
      {task: TIDES, a: `${TIDES}? ${OWLS}`, b: `${TIDES}? ${OWLS}`},
      ["--template", "task"],
      "#pair-1",
    );
    assert.deepEqual(
      [await texts(".templated"), await texts("mark")],
      [
        [TIDES, TIDES],
        [OWLS, OWLS],
      ],
    );
  });

  it("keeps text and names as text", async () => {
    const name = `<img src=x onerror=alert(1)>"@DATA@"&amp;`;
    const text = `${OWLS} </script><!-- <script>throw 1</script> ${name}`;
    await open({[name]: text, b: text, [`${name}!`]: ""}, [], "#pair-1");
    assert.deepEqual(
      [await texts("h2"), await texts(".text")],
      [
        [name, "b"],
        [text, text],
      ],
    );
    assert.deepEqual(await texts("#skipped li"), [`${name}!: empty`]);
    assert.equal(await page.locator("img").count(), 0);
  });

  it("says what is capped", async () => {
    const song = "la ".repeat(5000);
    await open({a: song, b: song, c: song}, ["--max-pairs=2"]);
    assert.match(await page.innerText("#notices"), /stops after 2 pairs/);
    await page.click("#list a");
    await page.waitForSelector("#pair-notes:has-text('passages are capped')");
  });

  it("shortens names, and puts a pair that a source explains under that source", async () => {
    await open(CLASS, ["--against", "book"]);
    assert.equal((await texts("#list a"))[0], "Ann/essay.txt");
    assert.deepEqual(await names("#list > table td.name.side-0"), ["Ann", "Flo", "Gus", "Dee", "Bob"]);
    assert.deepEqual(await texts(".explained h2"), ["Explained by book (source)"]);
    assert.deepEqual(await names(".explained td.name"), ["Flo", "Gus"]);
    await follow(".explained td a", "#pair-source:has-text('also in book')");
  });

  it("sorts by any column, and keeps the order and the threshold after a visit to a pair", async () => {
    await open(CLASS, ["--against", "book"]);
    const scores = () => texts("#list > table td.score");
    await page.click("th:has-text('With') button");
    assert.deepEqual(await scores(), ["90%", "80%", "80%", "30%", "60%"]);
    await page.click("th.score button");
    await page.click("th.score button");
    assert.deepEqual(await scores(), ["30%", "60%", "80%", "80%", "90%"]);
    assert.deepEqual(await texts("#list > table th[aria-sort=ascending]"), ["Score"]);
    await page.fill("#threshold", "61");
    await follow("td.longest", "#pair");
    await follow("#pair .back", "#overview");
    assert.deepEqual(await scores(), ["80%", "80%", "90%"]);
  });

  it("counts the scores in a histogram, whose threshold splits the clusters", async () => {
    await open(CLASS, ["--against", "book"], "#clusters");
    assert.deepEqual(await attributes(".bar:not([title$=' 0 pairs'])", "title"), [
      "30 to 34%: 1 pair",
      "60 to 64%: 1 pair",
      "80 to 84%: 3 pairs",
      "90 to 94%: 1 pair",
    ]);
    assert.deepEqual(await texts(".cluster h2"), ["3 documents, 30% to 90%", "2 documents, 60%"]);
    assert.deepEqual(await names(".members li"), ["Ann", "Bob", "Cy", "Dee", "Eve"]);
    await page.click(".bar[title^='60']");
    assert.deepEqual(await names(".members li"), ["Ann", "Bob", "Dee", "Eve"]);
    assert.match(await page.innerText("#threshold-text"), /60%: showing 5 of 6 pairs/);
  });

  it("has a view for each student, with what each partner shares", async () => {
    await open(CLASS, ["--against", "book"], "#documents");
    assert.deepEqual(await texts("td.score"), ["90%", "90%", "30%", "60%", "60%", "80%", "80%", ""]);
    await follow("td:first-child a:has-text('Hal')", "#work-summary:has-text('0 listed pairs')");
    await follow("#work .back", "table.works");
    await follow("td:first-child a:has-text('Bob')", "#work h1:has-text('Bob')");
    assert.deepEqual(await attributes("#work mark", "title"), [
      "Shared with Ann/essay.txt",
      "Shared with Cy/essay.txt",
    ]);
    await follow("#work mark:has-text('q0')", "#pair h2:has-text('Cy')");
  });

  it("opens a pair on its longest passage, and numbers and maps the passages", async () => {
    await open({a: `${OWLS} x ${TIDES}`, b: `${TIDES} y ${OWLS}`}, [], "#pair-1");
    assert.equal(await page.innerText("#passage-place"), "Passage 2 of 2: 10 words");
    assert.deepEqual(await attributes("mark", "data-number"), ["1", "2", "2", "1"]);
    await page.click("#map", {position: {x: 100, y: 3}});
    assert.deepEqual(await texts(".current"), [OWLS, OWLS]);
    assert.deepEqual(await texts("#map .chosen"), ["Passage 1: 8 words"]);
  });

  it("sets the edits within a passage apart", async () => {
    await open({a: `${OWLS} while ${TIDES}`, b: `${OWLS} and yet ${TIDES}`}, [], "#pair-1");
    assert.deepEqual(await texts(".edited"), ["while", "and yet"]);
    assert.deepEqual(await attributes("mark[data-number]", "data-number"), ["1", "1"]);
  });

  it("shows code with its line numbers", async () => {
    const copy = `// Mine.\r\n${PROGRAM.replaceAll("total", "t").replaceAll("\n", "\r\n")}`;
    await open({"A.java": PROGRAM, "B.java": copy}, ["--code"], "#pair-1");
    assert.deepEqual(await texts(".code"), [PROGRAM, copy.replaceAll("\r", "")]);
    assert.deepEqual(await texts(".line[data-line='7']"), [
      "    return total;\n",
      "    for (int i = 0; i < xs.length; i++) t += xs[i];\n",
    ]);
    assert.deepEqual((await texts("#passage-list td")).slice(2), ["lines 2–9", "lines 3–10"]);
    assert.match(await page.$eval(".code", (node) => getComputedStyle(node).fontFamily), /monospace/);
  });

  it("prints a pair whole, with the date, the command and a list of its passages", async () => {
    const days = [new Date().toISOString().slice(0, 10)];
    await open({"ann's": `${OWLS} ${filler("a", 300)}`, b: OWLS}, ["--min-words", "4"], "#pair-1");
    days.push(new Date().toISOString().slice(0, 10));
    await page.emulateMedia({media: "print"});
    assert.ok(days.includes(await page.innerText("#date:visible")));
    assert.equal(await page.innerText("#command:visible"), "dowse-overlap --min-words 4");
    assert.deepEqual(await texts("#passage-list td:visible"), [
      "1",
      "8 words",
      ...Array(2).fill("“Owls hunt mice at night, mostly by…”"),
    ]);
    assert.equal(await page.locator("button:visible").count(), 0);
    assert.ok(await page.$eval(".text", (node) => node.scrollHeight === node.clientHeight));
    await page.emulateMedia({media: null});
  });

  it("fits a phone's width in every view", async () => {
    await page.setViewportSize({width: 360, height: 640});
    await open({...CLASS, [`class/${"long".repeat(30)}`]: words("p", 90)}, ["--against", "book"]);
    for (const [hash, shown] of Object.entries({
      "#": "#list .explained",
      "#documents": "table.works",
      "#clusters": ".cluster",
      "#document-2": "#work mark",
      "#pair-1": "#pair mark",
    })) {
      await page.evaluate((address) => (location.hash = address), hash);
      await page.waitForSelector(shown);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, hash);
    }
    const heights = await page.$$eval("#pair .text", (nodes) => nodes.map((node) => node.clientHeight));
    assert.ok(Math.min(...heights) > 90, String(heights));
    await page.setViewportSize({width: 1366, height: 768});
  });

  it("shows a student's files, and the warnings on them", async () => {
    const files = {
      "c/ann/one.txt": `\ufeff${OWLS}`,
      "c/ann/two.txt": TIDES,
      "c/bob/b.txt": TIDES.replaceAll("o", "о"),
    };
    await open(files, ["--by-student"]);
    assert.match(await page.innerText("#warnings li"), /^bob\/b.txt: look-alike/);
    assert.deepEqual(await texts("td.note"), ["has a warning"]);
    await follow("td.longest", "#pair .notice li:has-text('look-alike')");
    assert.deepEqual(await texts("h3"), ["one.txt", "two.txt", "b.txt"]);
    assert.deepEqual(await texts("mark"), [TIDES, files["c/bob/b.txt"]]);
    assert.match((await texts("#passage-list td"))[2], /^two.txt, “Tides/);
  });

  it("says when there is no overlap", async () => {
    await open({a: OWLS, b: TIDES}, [], "#pair-1");
    assert.match(await page.innerText("#summary:visible"), /No pair shares/);
    assert.ok(await page.isHidden("#histogram"));
  });
});
