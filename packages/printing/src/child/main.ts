// The process that a `PrintProcess` starts. It does one task at a time, on bytes that it is handed.
import { Worker } from "node:worker_threads";
import { type Order, tasks } from "./tasks.js";

const [memory] = process.argv.slice(2).map(Number);
const watchdog = new URL("./watchdog.js", import.meta.url);
new Worker(watchdog, { workerData: { memory, parent: process.ppid } }).unref();

// Ctrl-C reaches the whole process group, but a delivery that is under way may still finish.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
process.on("disconnect", () => process.exit());

/** It waits until the part has left, so that none piles up here. */
const hand = (delivered: unknown) =>
  new Promise<unknown>((resolve) => process.send?.({ delivered }, resolve));

process.on("message", async ({ task, input }: Order) => {
  try {
    process.send?.({ output: await Reflect.apply(tasks[task], undefined, [input, hand]) });
  } catch {
    // A library's error may quote the document, so none is passed on.
    process.send?.({ failed: true });
  }
});
process.send?.({ ready: true });
