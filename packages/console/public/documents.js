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
