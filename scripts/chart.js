import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { parse } from "yaml";
import { ROOT } from "./workspaces.js";

export const CHART = join(ROOT, "infra/helm/weibel");

/** The chart's objects, each with the name of its template. It needs `helm` on the PATH. */
export function renderChart(values = {}, { namespace = "weibel", hooks = true } = {}) {
  const args = ["template", "weibel", CHART, "--namespace", namespace, "--values", "-"];
  const text = execFileSync("helm", hooks ? args : [...args, "--no-hooks"], {
    input: JSON.stringify(values),
    encoding: "utf8",
    stdio: "pipe",
  });
  return text
    .split(/^---$/m)
    .map((part) => ({ template: /^# Source: .*\/(.+)$/m.exec(part)?.[1], object: parse(part) }))
    .filter(({ object }) => object);
}
