// Comforts for reading a document. The page works without them.

document.addEventListener("keydown", (event) => {
  const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event;
  // On a page that is zoomed in, the arrows are needed for scrolling.
  const isZoomed = document.documentElement.scrollWidth > innerWidth || visualViewport.scale > 1;
  if (altKey || ctrlKey || metaKey || shiftKey || isZoomed || target.matches("input")) return;
  const turns = document.querySelectorAll(".pager [aria-keyshortcuts]");
  [...turns].find((turn) => turn.ariaKeyShortcuts === key)?.click();
});

// That a page is damaged may show only when it is decoded.
const scan = document.querySelector(".scan");
scan?.decode().catch(() => {
  if (scan.naturalWidth > 0) return;
  scan.hidden = true;
  document.querySelector("#undecodable").hidden = false;
});

// A long PDF is sent while it is made, and its comments say how many of its files are done.
async function fetchPrint(box) {
  const [bar, link] = [box.querySelector("progress"), box.querySelector("a")];
  const show = (state) => {
    for (const part of box.querySelectorAll("[data-state]"))
      part.hidden = part.dataset.state !== state;
  };
  const latin1 = new TextDecoder("latin1");
  const watcher = new TransformStream({
    transform(chunk, next) {
      for (const [, done, all] of latin1.decode(chunk).matchAll(/%progress (\d+)\/(\d+)\n/g))
        Object.assign(bar, { max: all, value: done });
      next.enqueue(chunk);
    },
  });
  link.hidden = true;
  show("making");
  try {
    const response = await fetch(link.href);
    if (response.headers.get("content-type") !== "application/pdf") return show("failed");
    const bytes = await new Response(response.body.pipeThrough(watcher)).blob();
    // With this type it is only saved, and never shown as a part of this site.
    link.href = URL.createObjectURL(bytes.slice(0, bytes.size, "application/octet-stream"));
    Object.assign(link, { download: box.dataset.name, hidden: false });
    show("made");
    link.click();
  } catch {
    show("failed");
  }
}

const printing = document.querySelector("#printing");
if (printing) fetchPrint(printing);
