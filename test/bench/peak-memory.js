// Preloaded into each measured process: says at its end how large it ever was.
import { readFileSync } from "node:fs";

/** On Linux, maxRSS starts at the size of the parent process, which would hide a smaller peak. */
const peakKilobytes = () =>
  process.platform === "linux"
    ? /^VmHWM:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"))[1]
    : process.resourceUsage().maxRSS;

process.on("exit", () => {
  process.stderr.write(`\npeak ${peakKilobytes()}\n`);
});
