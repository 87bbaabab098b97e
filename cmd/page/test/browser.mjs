// Opens the built page in Chromium, and runs the built command. 'make test-page' builds both.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const repository = fileURLToPath(new URL("../../..", import.meta.url));
export const builtPage = join(repository, "bin", "beadref.html");

/** Playwright turns the sandbox off unless it is asked for, and as root Chromium cannot have one. */
export function launch() {
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  assert.ok(executablePath, "install chromium, or set CHROMIUM to a browser");
  return chromium.launch({
    executablePath,
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
}

/**
 * Opens the page, and records every request and every error of it and its workers.
 * @param {import("playwright-core").Browser} browser
 */
export async function open(browser, url = pathToFileURL(builtPage).href) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 } });
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  /** @type {{requests: string[], errors: string[]}} */
  const seen = { requests: [], errors: [] };
  context.on("request", (request) => /^(data|blob):/.test(request.url()) || seen.requests.push(request.url()));
  page.on("pageerror", (error) => seen.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && seen.errors.push(message.text()));
  await page.goto(url);
  return { page, ...seen };
}

/**
 * Finds something in the task that is in view.
 * @param {Page} page
 * @param {string} selector
 */
export const part = (page, selector) => page.locator(`.task:not([hidden]) ${selector}`);

/** @param {Page} page */
export const idle = (page) => part(page, ".work").waitFor({ state: "hidden" });

/**
 * Shows a task with an empty form, and types into it.
 * @param {Page} page
 * @param {"values" | "check"} task
 * @param {Record<string, string>} entries
 */
export async function enter(page, task, entries) {
  await page.click(`nav [href="#${task}"]`);
  await page.locator(`[data-task=${task}]`).waitFor();
  await part(page, "form").evaluate((form) => {
    form.reset();
    form.dispatchEvent(new Event("change"));
    for (const details of form.querySelectorAll("details")) details.open = true;
    for (let button; (button = form.querySelector(".chosen button")); ) button.click();
  });
  for (const [name, text] of Object.entries(entries)) {
    if (name === "kind") await part(page, `[name=kind][value=${text}]`).check();
    else if (name === "statistics" || name === "propagator") await part(page, `[name=${name}]`).selectOption(text);
    else await part(page, `[name=${name}]`).fill(text);
  }
}

/** @param {Page} page */
export async function submit(page) {
  await part(page, ".go").click();
  await idle(page);
}

/**
 * Runs a command line that the page shows, in a shell.
 * @param {string | null} line
 * @param {string} folder
 */
export function shell(line, folder) {
  const env = { ...process.env, PATH: join(repository, "bin") + delimiter + process.env.PATH };
  return spawnSync("bash", ["-c", line ?? "false"], { cwd: folder, env, encoding: "utf8" });
}
