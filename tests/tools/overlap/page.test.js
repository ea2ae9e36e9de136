// The report, in Chromium.
import assert from "node:assert/strict";
import {execFileSync} from "node:child_process";
import {mkdtempSync, rmSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {after, afterEach, before, describe, it} from "node:test";
import {pathToFileURL} from "node:url";
import {launchBrowser} from "../../support/chromium.js";

const OWLS = "Owls hunt mice at night, mostly by ear";
const TIDES = "Tides follow the moon around our planet twice a day";
const filler = (prefix, lines) => Array.from({length: lines}, (_, line) => `${prefix}${line}`).join("\n");

describe("the report", () => {
  let browser, page, scratch;
  const faults = [];
  const texts = (selector) => page.locator(selector).allTextContents();

  /** Writes the files, reports on those that `flags` do not name, and opens the report at `hash`. */
  async function open(files, flags = [], hash = "") {
    const cwd = mkdtempSync(join(scratch, "case"));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    const works = Object.keys(files).filter((name) => !flags.includes(name));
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
    assert.deepEqual(await texts("tbody a"), ["ann", "book (source)", "ann", "bob"]);
    assert.deepEqual(await texts(".share span"), ["56%", "100%", "44%", "40%"]);
    assert.deepEqual(await texts("#skipped li:visible"), ["empty: empty"]);
    assert.match(await page.innerText("body"), /evidence for a person to judge/);
    await page.fill("#filter", "BOB");
    assert.deepEqual(await texts("tbody a:visible"), ["ann", "bob"]);
  });

  it("goes to a pair, to the next, and back", async () => {
    await open({ann: `${OWLS} ${TIDES}`, bob: TIDES, eve: `${OWLS} too`});
    await page.click("tbody .longest");
    await page.waitForSelector("h2:text('bob')");
    await page.click("#next-pair");
    await page.waitForSelector("h2:text('eve')");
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
    await open({a: around("a", OWLS, TIDES), b: around("b", TIDES, OWLS)}, ["--min-covered=0"], "#pair-1");
    const expectLevel = async (passage) => {
      assert.deepEqual(await texts(".current"), [passage, passage]);
      const [left, right] = await page.$$eval(".current", (marks) =>
        marks.map((mark) => mark.getBoundingClientRect().top),
      );
      assert.ok(Math.abs(left - right) < 2 && left > 0 && left < 768, `${left} and ${right}`);
    };
    await expectLevel(OWLS);
    await page.locator("mark").nth(2).click();
    await expectLevel(TIDES);
    await page.keyboard.press("n");
    await expectLevel(OWLS);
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
    assert.match(await page.innerText("#cap-notice"), /stops after 2 pairs/);
    await page.click("tbody a");
    await page.waitForSelector("#pair-notes:has-text('passages are capped')");
  });

  it("says when there is no overlap", async () => {
    await open({a: OWLS, b: TIDES}, [], "#pair-1");
    assert.match(await page.innerText("#summary:visible"), /No pair shares/);
    assert.ok(await page.isHidden("table"));
  });
});
