"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const readout = document.getElementById("readout");
const pages = [...document.querySelectorAll(".page")];

// Later pages wait as the text of a <noscript>, which the browser does not parse.
function wake(page) {
  const waiting = page.querySelector("noscript");
  if (waiting) page.innerHTML = waiting.textContent;
  if (!page.querySelector("td[tabindex]")) page.querySelector("td[data-k]")?.setAttribute("tabindex", 0);
  return page;
}
const watcher = new IntersectionObserver(
  (seen) => seen.forEach((item) => item.isIntersecting && wake(item.target)),
  { rootMargin: "150% 0px" },
);
pages.forEach((page) => watcher.observe(page));
wake(pages.find((page) => page.querySelector("table")));
addEventListener("beforeprint", () => pages.forEach(wake));

const grids = data.tables.map((axes) =>
  axes.map((axis) => {
    const values = [];
    for (const [first, last, step] of axis.runs) {
      for (let i = 0; i <= Math.round((last - first) / step); i++) {
        const value = +(first + i * step).toPrecision(14);
        if (value !== values.at(-1)) values.push(value);
      }
    }
    return values;
  }),
);

function spell(axis, value) {
  if (!axis.marks.length) return String(value);
  const seconds = +(Math.abs(value) * 60 ** (2 - axis.rank)).toFixed(6);
  const fields = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, +(seconds % 60).toFixed(6)];
  for (let i = 0; i < axis.top; i++) fields[i + 1] += 60 * fields[i];
  const last = Math.max(axis.rank, fields.findLastIndex(Boolean));
  return (value < 0 ? "−" : "") + fields.map((n, i) => n + axis.marks[i]).slice(axis.top, last + 1).join(" ");
}

function show(cell) {
  const [number, point] = cell.dataset.k.split(":").map(Number);
  const column = data.columns[number];
  const axes = data.tables[column.table];
  const indices = axes.length > 1 ? [Math.floor(point / axes[1].count), point % axes[1].count] : [point];
  const where = axes.map((axis, i) => `${axis.name} ${spell(axis, grids[column.table][i][indices[i]])}`).join(", ");
  const value = cell.dataset.v ? `${cell.dataset.v}${column.mark}, printed ${cell.textContent}` : cell.textContent;
  readout.textContent = `${where}: ${column.name} = ${value}`;
}

function select(cell) {
  cell.closest("table").querySelector("td[tabindex]:not(:focus)")?.removeAttribute("tabindex");
  const before = document.activeElement;
  cell.tabIndex = 0;
  cell.focus();
  if (before !== cell && before.closest("table") === cell.closest("table")) before.removeAttribute("tabindex");
}

const main = document.querySelector("main");
for (const type of ["mouseover", "focusin"]) {
  main.addEventListener(type, (event) => event.target.dataset.k && show(event.target));
}
main.addEventListener("click", (event) => event.target.dataset.k && select(event.target));
main.addEventListener("keydown", (event) => {
  const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
  if (!move || !event.target.dataset.k) return;
  event.preventDefault();
  const rows = event.target.closest("table").rows;
  let [y, x] = [event.target.parentElement.rowIndex + move[0], event.target.cellIndex + move[1]];
  for (; rows[y] && x >= 0 && x < event.target.parentElement.cells.length; y += move[0], x += move[1]) {
    if (rows[y].cells[x]?.dataset.k) return select(rows[y].cells[x]);
  }
  const next = pages[pages.indexOf(event.target.closest(".page")) + move[0]];
  const cells = move[0] && next ? [...wake(next).querySelectorAll("td[data-k]")] : [];
  if (cells.length) select(cells.at(move[0] > 0 ? 0 : -1));
});

// What a text may mean, in the argument's unit. Fields without marks start where the page's labels do.
function meanings(axis, text) {
  const sign = /^\s*[-−]/.test(text) || /S\s*$/.test(text) ? -1 : 1;
  const fields = [...text.replace(",", ".").matchAll(/(\d*\.?\d+)\s*(''|[°ºdhʰ'′mᵐ"″sˢ])?/g)];
  if (!fields.length || fields.length > Math.max(axis.marks.length, 1)) return [];
  if (!axis.marks.length) return [sign * fields[0][1]];
  const rank = (mark) => (mark === "''" ? 2 : ["°ºdhʰ", "'′mᵐ", '"″sˢ'].findIndex((marks) => marks.includes(mark)));
  return [axis.top, 0, axis.rank].map((start) => {
    let at = start - 1;
    const parts = fields.map(([, number, mark]) => number * 60 ** (axis.rank - (at = mark ? rank(mark) : at + 1)));
    return at < 3 ? sign * parts.reduce((a, b) => a + b) : NaN;
  });
}

document.getElementById("jump").addEventListener("submit", (event) => {
  event.preventDefault();
  let point = 0;
  for (const [i, input] of [...event.target.querySelectorAll("input")].entries()) {
    const [axis, values] = [data.tables[0][i], grids[0][i]];
    const options = input.value.trim() ? meanings(axis, input.value) : [values[0]];
    const wanted = options.find((value) => value >= values[0] - 1e-9 && value <= values.at(-1) + 1e-9);
    if (wanted === undefined) {
      readout.textContent = `The ${axis.name} runs from ${spell(axis, values[0])} to ${spell(axis, values.at(-1))}.`;
      return input.focus();
    }
    const above = values.findIndex((value) => value >= wanted - 1e-9);
    point = point * axis.count + (above && wanted - values[above - 1] < values[above] - wanted ? above - 1 : above);
  }
  for (const [number, column] of data.columns.entries()) {
    const mark = `data-k="${number}:${point}"`;
    const holds = (page) => page.querySelector(`[${mark}]`) || page.querySelector("noscript")?.textContent.includes(mark);
    const page = column.table === 0 && pages.find(holds);
    if (page) {
      const cell = wake(page).querySelector(`[${mark}]`);
      select(cell);
      return cell.scrollIntoView({ block: "center", inline: "center" });
    }
  }
  readout.textContent = "The function has no value there.";
});
