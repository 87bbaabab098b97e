// A task is one form with its results. It moves text between the two and the engine, and
// understands none of it. The only HTML that it inserts is a section, which Go has escaped.
/* global Engine */
/* exported Task, partOf */
"use strict";

/**
 * Finds an element that index.html is known to have.
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
function partOf(parent, selector, type) {
  const element = parent.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page lacks ${selector}`);
  return element;
}

class Task {
  /** @type {File[]} */
  files = [];
  #engine = new Engine();
  /** @type {Record<string, string>} The entries that the results belong to. */
  #shown = {};
  /** @type {Map<string, string>} */
  #downloads = new Map();
  /** @type {Promise<void>} A download waits its turn. */
  #running = Promise.resolve();
  #clock = 0;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.name = root.dataset.task ?? "";
    this.form = partOf(root, "form", HTMLFormElement);
    this.form.addEventListener("change", () => this.#showKind());
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit();
    });
    this.#part(".stop").addEventListener("click", () => this.stop());
    this.#showKind();
  }

  /** @param {string} selector */
  #part(selector) {
    return partOf(this.root, selector, HTMLElement);
  }

  /** @returns {Record<string, string>} */
  entries() {
    return Object.fromEntries([...new FormData(this.form)].flatMap(([name, value]) => (typeof value === "string" ? [[name, value]] : [])));
  }

  /** @param {Record<string, string>} entries */
  fill(entries) {
    for (const [name, value] of Object.entries(entries)) {
      const control = this.form.elements.namedItem(name);
      if (control instanceof HTMLInputElement && control.type === "checkbox") control.checked = true;
      else if (control && "value" in control) control.value = value;
      if (value && control instanceof Element) control.closest("details")?.setAttribute("open", "");
    }
    this.#showKind();
  }

  #showKind() {
    const { kind } = this.entries();
    for (const field of this.form.querySelectorAll("[data-kinds]")) {
      field.toggleAttribute("hidden", !field.getAttribute("data-kinds")?.split(" ").includes(kind));
    }
  }

  submit() {
    this.#shown = this.entries();
    this.#downloads.clear();
    this.#part(".results").replaceChildren();
    this.#running = this.#run(this.name);
    const output = this.#part(".output");
    const { top } = output.getBoundingClientRect();
    if (top < 0 || top > innerHeight / 2) output.scrollIntoView();
  }

  stop() {
    this.#engine.stop("stopped");
  }

  /**
   * Saves a file, which is made first if the results did not bring it.
   * @param {string} name
   */
  async download(name) {
    const shown = this.#shown;
    await (this.#running = this.#running.then(() => (shown === this.#shown && !this.#downloads.has(name) ? this.#run(name) : undefined)));
    const text = this.#downloads.get(name);
    if (text === undefined || shown !== this.#shown) return;
    const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob([text], { type: "application/octet-stream" })) });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  /** @param {string} job */
  async #run(job) {
    for (const error of this.root.querySelectorAll(".error")) error.textContent = "";
    for (const control of this.form.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
    this.#setBusy(true);
    this.#receive({ type: "progress", name: "", text: "Starting", done: 0, total: 0 });
    try {
      const ending = await this.#engine.run({ job, entries: this.#shown }, this.files, (message) => this.#receive(message));
      if (ending === "replaced") return;
      if (ending === "stopped") this.#showProblem("", "Stopped.");
    } catch (error) {
      this.#showProblem("", error instanceof Error ? error.message : String(error));
    }
    this.#setBusy(false);
  }

  /** @param {boolean} busy */
  #setBusy(busy) {
    if (!busy && document.activeElement === this.#part(".stop")) this.#part(".output").focus({ preventScroll: true });
    const [start, elapsed] = [Date.now(), this.#part(".elapsed")];
    elapsed.textContent = "";
    clearInterval(this.#clock);
    if (busy) this.#clock = setInterval(() => (elapsed.textContent = `${Math.round((Date.now() - start) / 1000)} s`), 1000);
    this.#part(".work").hidden = !busy;
    this.#part(".results").ariaBusy = String(busy);
    this.#part(".status").textContent = busy ? "Working. Escape stops it." : (this.root.querySelector(".results :is(h1, h2)")?.textContent ?? "");
  }

  /** @param {Message} message */
  #receive({ type, name, text, done, total }) {
    if (type === "section") this.#part(".results").insertAdjacentHTML("beforeend", text);
    if (type === "download") this.#downloads.set(name, text);
    if (type === "problem") this.#showProblem(name, text);
    if (type === "progress") {
      const bar = partOf(this.root, "progress", HTMLProgressElement);
      if (total > 1) bar.value = done / total;
      else bar.removeAttribute("value");
      this.#part(".step").textContent = total > 1 ? `${text}: ${done} of ${total}` : `${text}…`;
    }
  }

  /**
   * @param {string} field is empty if the problem has none
   * @param {string} text
   */
  #showProblem(field, text) {
    const control = document.getElementById(`${this.name}-${field}`);
    this.#part(control ? `#${control.id}-error` : ".problem").textContent = text;
    control?.setAttribute("aria-invalid", "true");
    control?.closest("details")?.setAttribute("open", "");
    control?.scrollIntoView({ block: "center" });
    control?.focus();
  }
}
