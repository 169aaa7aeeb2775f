// The console's only script. Every page works without it.

const FIELDS = "select, textarea, input:not([type=checkbox])";
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

document.addEventListener("keydown", (event) => {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  if (!(target instanceof HTMLElement) || target.matches(FIELDS) || ctrlKey || metaKey) return;
  if (key === "/") {
    event.preventDefault();
    document.querySelector<HTMLInputElement>("#search input")?.select();
  }
  const step = STEPS[key];
  if (!step || altKey) return;
  const rows = [...document.querySelectorAll<HTMLElement>(".lines .what > a")];
  const next = rows.includes(target) ? rows[rows.indexOf(target) + step] : undefined;
  if (next) event.preventDefault();
  next?.focus();
});

for (const button of document.querySelectorAll<HTMLElement>("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

for (const all of document.querySelectorAll<HTMLInputElement>("[data-select-page]")) {
  all.closest("label")?.removeAttribute("hidden");
  all.addEventListener("change", () => {
    for (const box of document.querySelectorAll<HTMLInputElement>("[name=ids]")) {
      box.checked = all.checked;
    }
  });
}

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  const isBulk = event.target instanceof HTMLElement && event.target.id === "remedy";
  const count = isBulk ? selectedCount() : "#";
  if (question && count !== "0" && !window.confirm(question.replace("#", count)))
    event.preventDefault();
});

const resumed = document.querySelector<HTMLElement>("[data-resumed]");
if (resumed) {
  // This page answers a post with the token, which the history must not be able to repeat.
  history.replaceState(null, "", resumed.dataset.resumed);
  resumed.querySelector<HTMLElement>("[data-go-on]")?.click();
}

function selectedCount(): string {
  const all = document.querySelector<HTMLElement>("[name=all]:checked");
  return all?.dataset.count ?? String(document.querySelectorAll("[name=ids]:checked").length);
}
