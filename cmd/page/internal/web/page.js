// The page's two tasks, and what its buttons do.
/* global Engine, Task, partOf */
"use strict";

const values = new Task(partOf(document, "[data-task=values]", HTMLElement));
const check = new Task(partOf(document, "[data-task=check]", HTMLElement));
const current = () => (location.hash === "#check" ? check : values);

function showCurrent() {
  for (const task of [values, check]) {
    task.root.hidden = task !== current();
    partOf(document, `nav [href="#${task.name}"]`, HTMLElement).ariaCurrent = String(task === current());
  }
}

/** @param {File[]} files of which a later one replaces an earlier one of its name */
function choose(files) {
  check.files = [...new Map(files.map((file) => [file.name, file])).values()];
  partOf(check.root, ".chosen", HTMLElement).replaceChildren(...check.files.map((file) => {
    const remove = Object.assign(document.createElement("button"), { type: "button", className: "quiet", textContent: "Remove", ariaLabel: `Remove ${file.name}` });
    remove.addEventListener("click", () => {
      choose(check.files.filter((other) => other !== file));
      picker.focus();
    });
    const item = document.createElement("li");
    item.append(file.name, remove);
    return item;
  }));
}

/** Whether the form for checking holds an example, whose system must not be put on a user's files. */
let holdsExample = false;

/** @param {FileList | null | undefined} files */
function add(files) {
  const added = [...(files ?? [])];
  if (holdsExample) {
    check.form.reset();
    check.fill({});
    holdsExample = false;
  }
  choose([...check.files, ...added]);
}

/** @param {HTMLButtonElement} button */
async function copyCommand(button) {
  const command = partOf(button.parentElement ?? document, "code", HTMLElement);
  try {
    await navigator.clipboard.writeText(command.textContent ?? "");
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 1500);
  } catch {
    // A page from a plain http host has no clipboard.
    getSelection()?.selectAllChildren(command);
  }
}

document.addEventListener("click", ({ target: button }) => {
  if (!(button instanceof HTMLButtonElement)) return;
  const task = current();
  const { example, download, copy, sameSystem } = button.dataset;
  if (example) {
    task.form.reset();
    task.fill(JSON.parse(example));
    if (task === check) choose([]);
    holdsExample ||= task === check;
    task.submit();
  }
  if (download) task.download(download);
  if (copy !== undefined) copyCommand(button);
  if (sameSystem !== undefined) {
    check.fill(values.entries());
    holdsExample = false;
  }
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && current().stop());

const picker = partOf(check.root, "[type=file]", HTMLInputElement);
picker.addEventListener("change", () => {
  add(picker.files);
  picker.value = "";
});
check.form.addEventListener("input", ({ target }) => (holdsExample &&= target === picker));

// Files may be dropped anywhere on the page.
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type !== "drop") return;
    location.hash = "#check";
    add(event.dataTransfer.files);
  });
}

addEventListener("hashchange", showCurrent);
showCurrent();
// A failure is shown when the first job needs the engine.
setTimeout(() => Engine.compile().catch(() => {}));
