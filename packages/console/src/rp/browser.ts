// The script of the premium-reduction pages. They work without it, by their link to refresh.

const PAUSE = 1000;

async function follow(box: HTMLElement): Promise<void> {
  const bar = box.querySelector("progress");
  const count = box.querySelector("[data-rows]");
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE));
    // A replica that restarts, or a network that drops, is worth another try.
    const response = await fetch(box.dataset.task ?? "").catch(() => undefined);
    if (!response || response.status >= 429) continue;
    if (response.status !== 200) return location.reload();
    const { rows, share }: { rows: number; share: number | null } = await response.json();
    if (bar && share !== null) bar.value = share;
    if (count) count.textContent = rows.toLocaleString("de-CH");
  }
}

for (const box of document.querySelectorAll<HTMLElement>("[data-task]")) void follow(box);

// The server refuses such a file too, but only with a page that no longer has the form.
for (const input of document.querySelectorAll<HTMLInputElement>("[data-limit]")) {
  input.addEventListener("change", () => {
    const isTooLarge = (input.files?.[0]?.size ?? 0) > Number(input.dataset.limit);
    input.setCustomValidity(isTooLarge ? (input.dataset.tooLarge ?? "") : "");
  });
}
