// Sends the chosen files as a dry run whenever they or an option change, and for real on "Store".
"use strict";

const form = document.getElementById("upload");
const [files, more, reading, store] = ["files", "more", "reading", "store"].map((id) => document.getElementById(id));
const drop = form.querySelector(".drop");
let latest = 0;
let pause;

async function send(dryRun) {
  const turn = ++latest;
  store.disabled = true;
  reading.textContent = files.files.length ? (dryRun ? "Reading…" : "Storing…") : "";
  if (!files.files.length) return;

  const query = new URLSearchParams([...new FormData(form), ...new URLSearchParams(more.value), ["dry_run", dryRun]]);
  const body = new FormData();
  for (const file of files.files) body.append("files", file);
  try {
    const answer = await fetch(`${form.action}?${query}`, { method: "POST", body });
    const text = await answer.text();
    if (turn !== latest) return;
    if (!answer.ok) throw new Error(JSON.parse(text).detail);
    reading.innerHTML = text; // rendered, and escaped, by the service
  } catch (error) {
    if (turn === latest) reading.textContent = `The upload failed: ${error.message}`;
    return;
  }
  const summary = reading.querySelector("[data-storable]");
  if (summary && !dryRun) location.reload();
  else store.disabled = !summary || summary.dataset.storable === "0";
}

form.addEventListener("input", () => {
  latest++; // a reading that is under way no longer matches the form
  store.disabled = true;
  clearTimeout(pause);
  pause = setTimeout(() => send(true), 400);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  send(false);
});
for (const name of ["dragover", "dragleave", "drop"]) {
  drop.addEventListener(name, (event) => {
    event.preventDefault();
    drop.classList.toggle("over", name === "dragover");
    if (name === "drop") {
      files.files = event.dataTransfer.files;
      send(true);
    }
  });
}
send(true); // files may have been chosen before this script arrived
