// Starts Chromium for the pages' tests. CHROMIUM names the browser, if it is not on PATH.
import {existsSync} from "node:fs";
import {delimiter, join} from "node:path";
import {chromium} from "playwright-core";

export function launchBrowser() {
  const folders = process.env.PATH.split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("Chromium is missing: install it, or set CHROMIUM to its path");
  return chromium.launch({executablePath, args: ["--disable-gpu", "--disable-quic"]});
}
