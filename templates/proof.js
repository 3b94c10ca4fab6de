"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const store = `tablegen-decisions-${data.header.sha256}`;
// A decision belongs to a place in the file, so it outlives a change of table or tolerance.
const keyOf = (cell) => [cell.part, cell.line, cell.start, cell.place, cell.text || cell.at + cell.column].join("|");
let decisions = new Map();
let current = 0;
let chosen = null; // One cell of a block, picked with the mouse.
let notice = "";

function adopt(file) {
  if (file.format !== data.header.format || file.version > data.header.version) throw Error("not a decisions file that this page can read");
  if (file.sha256 !== data.header.sha256) throw Error("those decisions are for another file");
  file.decisions.forEach((decision) => decisions.set(keyOf(decision), decision));
}
const exported = () => ({ ...data.header, decisions: [...decisions.values()].sort((a, b) => a.line - b.line || a.start - b.start) });

function save() {
  try {
    localStorage.setItem(store, JSON.stringify(exported()));
  } catch {
    notice = "This browser cannot keep decisions: export them before you leave.";
  }
}

const isDecided = (finding) => finding.cells.every((n) => decisions.has(keyOf(data.cells[n])));
function isShown(finding) {
  const ticked = (value) => byId("filters").querySelector(`[value="${value}"]`).checked;
  return ticked(finding.verdict) && (ticked("decided") || !isDecided(finding));
}
const targets = () => (chosen === null ? data.findings[current].cells : [chosen]);

const buttons = data.findings.map((finding, index) => {
  const button = document.createElement("button");
  button.addEventListener("click", () => go(index));
  byId("list").appendChild(document.createElement("li")).append(button);
  return button;
});

function paint() {
  data.cells.forEach((cell, n) => {
    const [td, decision] = [byId(`c${n}`), decisions.get(keyOf(cell))];
    td?.classList.remove("here");
    td?.toggleAttribute("data-kept", decision?.decision === "keep");
    if (decision && decision.decision !== "keep") td?.setAttribute("data-read", decision.replacement);
    else td?.removeAttribute("data-read");
  });
  data.findings.forEach((finding, index) => {
    buttons[index].textContent = (isDecided(finding) ? "✓ " : "") + finding.title;
    buttons[index].parentElement.hidden = !isShown(finding);
    if (index === current) buttons[index].setAttribute("aria-current", "true");
    else buttons[index].removeAttribute("aria-current");
  });
  byId("progress").textContent = notice || `${data.findings.filter(isDecided).length} of ${data.findings.length} decided`;
  const finding = data.findings[current];
  const cells = finding ? targets().map((n) => data.cells[n]) : [];
  const mendable = cells.some((cell) => cell.text);
  const usable = { a: mendable, e: mendable };
  byId("actions").querySelectorAll("button").forEach((button) => (button.disabled = !(usable[button.dataset.key] ?? finding)));
  if (!finding) return;
  targets().forEach((n) => byId(`c${n}`)?.classList.add("here"));
  const one = cells.length === 1 && cells[0];
  byId("what").textContent = chosen === null ? finding.title : `Line ${one.line}: ${one.text} → ${one.suggestion}`;
  byId("why").textContent = (one ? `${one.column} at ${one.at}: ` : "") + finding.reason + "." +
    (one || !mendable ? "" : " Accepting puts recomputed figures in every cell; click a cell to decide it alone.");
}

function go(index, cell = null) {
  [current, chosen] = [index, cell];
  byId("editor").hidden = true;
  paint();
  const marked = document.querySelector("td.here");
  if (cell === null) marked?.scrollIntoView({ block: innerWidth > 832 ? "center" : "end", inline: "center" });
  byId("list").scrollTop = buttons[index].offsetTop - byId("list").offsetTop - 60;
}

function step(by) {
  const count = data.findings.length;
  for (let n = 1; n <= count; n++) {
    const index = (current + by * n + count) % count;
    if (isShown(data.findings[index])) return go(index);
  }
  paint();
}

function decide(decision, replacement) {
  for (const cell of targets().map((n) => data.cells[n])) {
    const { suggestion, ...place } = cell;
    const kind = cell.text ? decision : decision && "keep"; // An absent cell has no text to replace.
    if (!kind) decisions.delete(keyOf(cell));
    else decisions.set(keyOf(cell), { ...place, decision: kind, replacement: kind === "keep" ? cell.text : replacement ?? suggestion });
  }
  save();
  if (decision && chosen === null) step(1);
  else go(current, chosen);
}

function edit() {
  const n = targets().find((n) => data.cells[n].text);
  if (targets().length > 1) go(current, n);
  byId("editor").hidden = false;
  byId("reading").value = decisions.get(keyOf(data.cells[n]))?.replacement ?? data.cells[n].suggestion;
  byId("reading").select();
}

const actions = { n: () => step(1), p: () => step(-1), a: () => decide("accept"), k: () => decide("keep"), u: () => decide(null), e: edit };
byId("actions").addEventListener("click", (event) => actions[event.target.closest("button")?.dataset.key]?.());
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !byId("editor").hidden) go(current, chosen);
  if (event.target === byId("reading") || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
  event.preventDefault();
  byId("actions").querySelector(`[data-key="${event.key}"]`).click();
});
byId("editor").addEventListener("submit", (event) => {
  event.preventDefault();
  byId("reading").blur();
  decide("edit", byId("reading").value.trim());
});
byId("filters").addEventListener("change", () => (!data.findings.length || isShown(data.findings[current]) ? paint() : step(1)));
document.querySelector("main").addEventListener("click", (event) => {
  const n = event.target.matches("td[id]") ? +event.target.id.slice(1) : -1;
  const index = data.findings.findIndex((finding) => finding.cells.includes(n));
  if (index >= 0) go(index, data.findings[index].cells.length > 1 ? n : null);
});
byId("export").addEventListener("click", () => {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(exported(), null, 1) + "\n"], { type: "application/json" }));
  link.download = `${data.header.file}.decisions.json`;
  link.click();
});
byId("import").addEventListener("change", async (event) => {
  try {
    adopt(JSON.parse(await event.target.files[0].text()));
    notice = "";
    save();
  } catch (error) {
    notice = `Not imported: ${error.message}.`;
  }
  paint();
});

try {
  adopt(JSON.parse(localStorage.getItem(store)));
} catch {
  decisions = new Map(); // Nothing was stored.
}
byId("more").open = innerWidth > 832;
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((details) => (details.open = true)));
paint();
