import { expect } from "vitest";

const isAdded = Symbol.for("weibel.compareBytes");

/** Vitest compares buffers byte by byte in JavaScript. It still does so for those that differ. */
function sameBytes(a, b) {
  return Buffer.isBuffer(a) && Buffer.isBuffer(b) && a.equals(b) ? true : undefined;
}

// This file runs again for each test file of a worker.
if (!globalThis[isAdded]) {
  globalThis[isAdded] = true;
  expect.addEqualityTesters([sameBytes]);
}
