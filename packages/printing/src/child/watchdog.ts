// A thread of its own, since a decoder that is caught in a loop lets nothing else run on the main one.
import { workerData } from "node:worker_threads";

const { memory, parent }: { memory: number; parent: number } = workerData;

setInterval(() => {
  if (process.memoryUsage.rss() > memory || process.ppid !== parent) {
    process.kill(process.pid, "SIGKILL");
  }
}, 20);
