// The page against the command: each test runs the command line that the page shows.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { builtPage, enter, idle, launch, open, part, repository, shell, submit } from "./browser.mjs";

const scratch = mkdtempSync(join(tmpdir(), "beadref-page-"));
const cases = join(repository, "cmd/internal/cli/testdata/cases");
const samples = join(repository, "../shared/samples");

/** @type {import("playwright-core").Browser} */
let browser;
/** @type {import("playwright-core").Page} */
let page;
/** @type {string[]} */
let requests, errors;

before(async () => {
  browser = await launch();
  ({ page, requests, errors } = await open(browser));
});
afterEach(() => {
  assert.deepEqual(errors.splice(0), []);
  assert.deepEqual(requests.slice(1), [], "the page asks for nothing but itself");
});
after(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

async function assertSameDigits() {
  assert.deepEqual(await part(page, ".error:not(:empty)").allTextContents(), []);
  const run = shell(`${await part(page, ".certified > .command code").textContent()} --format json`, scratch);
  assert.equal(run.status, 0, run.stderr);
  const printed = JSON.parse(run.stdout).rows.flatMap((row) => Object.values(row.values).map((value) => value.value));
  assert.notEqual(printed.length, 0);
  assert.deepEqual((await part(page, ".digits").allTextContents()).sort(), printed.sort());
}

/**
 * @param {string} folder holds the files
 * @returns {Promise<string>} the verdict
 */
async function assertSameReport(folder) {
  assert.deepEqual(await part(page, ".error:not(:empty)").allTextContents(), []);
  const run = shell(`${await part(page, ".command code").textContent()} --format json`, folder);
  assert.notEqual(run.status, 2, run.stderr);
  const report = JSON.parse(run.stdout);
  assert.equal(await part(page, ".report header").getAttribute("class"), report.verdict);
  assert.deepEqual(await part(page, ".report td:last-child").allTextContents(), report.checks.map((check) => check.verdict));
  const text = await part(page, ".report").textContent();
  for (const cause of report.causes) assert.ok(text?.includes(cause.id), cause.id);
  return report.verdict;
}

/** @param {string} name */
async function download(name) {
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`[data-download="${name}"]`)]);
  assert.equal(saved.suggestedFilename(), name);
  return readFileSync(await saved.path(), "utf8");
}

test("the page is under 10 MB", () => assert.ok(statSync(builtPage).size < 10e6));

test("each example has the command's digits, its figures and its comparison", async () => {
  const examples = await part(page, "[data-example]").all();
  assert.ok(examples.length >= 3);
  for (const example of examples) {
    await example.click();
    await idle(page);
    await assertSameDigits();
    const drawn = await part(page, ".plots img").evaluateAll((images) => Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth))));
    assert.equal(drawn.length === 0, await part(page, "[value=box]").isChecked());
    const compared = shell(await part(page, ".comparison .command code").textContent(), scratch);
    assert.equal(compared.status, 0, compared.stderr);
    assert.equal((await part(page, ".comparison pre").textContent())?.split("\n")[0], compared.stdout.split("\n")[0]);
  }
});

test("a sweep with quoted stages has the command's digits and golden bytes", async () => {
  await enter(page, "values", { n: "2:4", d: "2", beads: "8", tau: "1/2", statistics: "bose", stages: "V(1/2) T(1) V(1/2)", digits: "45" });
  await submit(page);
  await assertSameDigits();
  const plots = await part(page, ".plots code").allTextContents();
  assert.deepEqual(plots.map((line) => shell(line, scratch).status), [0, 0, 0]);
  const command = await part(page, ".golden code").textContent();
  await part(page, "[name=n]").fill("9"); // the table is that of the results in view
  for (const name of ["golden.json", "golden.csv"]) {
    assert.equal(shell(`${command} -o ${name}`, scratch).status, 0);
    assert.equal(await download(name), readFileSync(join(scratch, name), "utf8"));
  }
});

test("an error stands beside its field, which gets the focus, and the keyboard mends it", async () => {
  await enter(page, "values", { n: "2", beads: "8", tau: "warm" });
  await submit(page);
  assert.match(await page.locator("#values-tau-error").innerText(), /"warm"/);
  assert.equal(await page.locator(":focus[aria-invalid]").getAttribute("name"), "tau");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("2\n");
  await idle(page);
  await assertSameDigits();
});

test("Stop and Escape end a long job, and the next one works", { timeout: 300_000 }, async () => {
  for (const stop of [() => part(page, ".stop").click(), () => page.keyboard.press("Escape")]) {
    await enter(page, "values", { n: "40", d: "3", beads: "16", tau: "1/100:15:1/100", digits: "1000" });
    await part(page, ".go").click();
    await part(page, ".step").filter({ hasText: /: [1-9]\d* of 1500/ }).waitFor();
    await Promise.all([new Promise((closed) => page.workers()[0].once("close", closed)), stop()]);
    await idle(page);
    assert.equal(await part(page, ".problem").textContent(), "Stopped.");
    assert.equal(await part(page, ".digits").count(), 0);
  }
  await enter(page, "values", { n: "2", beads: "8", tau: "3" });
  await submit(page);
  await assertSameDigits();
});

test("an engine that breaks down says so, and is replaced", async () => {
  await enter(page, "values", { n: "3", beads: "8", tau: "3" });
  await submit(page);
  await page.workers()[0].evaluate(() => (globalThis.beadrefAnswer = undefined));
  await submit(page);
  assert.match(await part(page, ".problem").innerText(), /broke down/);
  await submit(page);
  await assertSameDigits();
});

test("typed and pasted results get the command's verdicts", async () => {
  await enter(page, "check", {});
  const verdicts = [];
  for (const example of await part(page, "[data-example]").all()) {
    await example.click();
    await idle(page);
    writeFileSync(join(scratch, "pasted.txt"), await part(page, "[name=paste]").inputValue());
    verdicts.push(await assertSameReport(scratch));
  }
  assert.deepEqual(verdicts, ["pass", "pass", "fail"]);
  assert.match(await download("report.html"), /^<!doctype html>.*not-divided-by-beads/s);
});

test("a chosen time series is judged, plain or gzipped", async () => {
  writeFileSync(join(scratch, "run.dat.gz"), gzipSync(readFileSync(join(cases, "potential-doubled.dat"))));
  for (const [folder, name] of [[cases, "potential-doubled.dat"], [scratch, "run.dat.gz"]]) {
    await enter(page, "check", { n: "1", beads: "8", tau: "4", energy: "E_virial" });
    await page.setInputFiles("#check-files", join(folder, name));
    await submit(page);
    assert.equal(await assertSameReport(folder), "fail");
    assert.notEqual(await part(page, ".report img").count(), 0);
  }
});

for (const [folder, pattern] of [["lammps/electron", /^log/], ["ipi", /^bosons3_iso_30K/], ["delmaestro/primitive", /^ce-/]]) {
  test(`the files of ${folder} are judged together`, { skip: !existsSync(samples) && "../shared/samples is absent" }, async () => {
    await enter(page, "check", folder === "ipi" ? { "hbar-omega": "3meV" } : {});
    await page.setInputFiles("#check-files", readdirSync(join(samples, folder)).filter((name) => pattern.test(name)).map((name) => join(samples, folder, name)));
    await submit(page);
    await assertSameReport(join(samples, folder));
  });
}

test("markup in a dropped file, in its name and in a field stays text", async () => {
  const markup = `<img src=x class=planted onerror="document.title='run'">`;
  const [name, content] = [`-${markup} $(a).csv`, `beads,E,E_err,"<b class=planted>"\n16,0.485,0.001,1\n# ${markup}\n`];
  writeFileSync(join(scratch, name), content);
  await enter(page, "check", { n: "1", tau: "8" });
  await page.evaluate(([name, content]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([content], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, content]);
  await submit(page);
  assert.equal(await assertSameReport(scratch), "pass");
  assert.ok((await part(page, ".report").textContent())?.includes(markup));
  assert.equal(await page.locator(".planted").count(), 0);
  await enter(page, "values", { n: "<b class=planted>", beads: "8", tau: "1" });
  await submit(page);
  assert.match(await page.locator("#values-n-error").innerText(), /<b class=planted>/);
  assert.equal(await page.locator(".planted").count(), 0);
});

test("nothing is wider than a phone", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const task of ["values", "check"]) {
    await enter(page, task, {});
    await part(page, "[data-example]").first().click();
    await idle(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
});

test("it works from a static host, and its policy keeps the page and its worker from even that", async () => {
  const served = [];
  const server = createServer((request, response) => {
    served.push(request.url);
    response.writeHead(200, { "Content-Type": "text/html", "Access-Control-Allow-Origin": "*" }).end(readFileSync(builtPage));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    const url = `http://127.0.0.1:${server.address().port}/`;
    const { page: hosted } = await open(browser, url);
    await part(hosted, "[data-example]").first().click();
    await idle(hosted);
    assert.equal(await part(hosted, ".digits").count(), 6);
    for (const scope of [hosted, hosted.workers()[0]]) {
      assert.equal(await scope.evaluate((url) => fetch(url).then(() => "sent", () => "refused"), `${url}probe`), "refused");
    }
    assert.deepEqual(served, ["/"]);
  } finally {
    server.close();
    server.closeAllConnections();
  }
});
