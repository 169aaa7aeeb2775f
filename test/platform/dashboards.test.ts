import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dashboardQueries, dashboards, parseTraceQl } from "../installing/support/monitoring.js";
import { launch, ROOT } from "../support/processes.js";
import { scratchFolder } from "../support/scratch.js";

/** Grafana publishes its schema as types. JSON holds an enum's values, and no methods. */
const SCHEMA = `
import type { Dataquery as Prometheus } from "@grafana/grafana-foundation-sdk/prometheus";
import type { Options as Stat } from "@grafana/grafana-foundation-sdk/stat";
import type { Dataquery as Tempo } from "@grafana/grafana-foundation-sdk/tempo";
import type { Dashboard, Panel } from "@grafana/schema";

type Json<T> = T extends string ? \`\${T}\`
  : T extends (infer Item)[] ? Json<Item>[]
  : T extends object ? { [K in keyof T as Exclude<K, \`_\${string}\`>]: Json<T[K]> }
  : T;
type Of<Type, Query, Options> = Omit<Panel, "type" | "targets" | "options">
  & { type: Type; targets: Query[]; options?: Partial<Options> };
type Panels = Of<"stat", Prometheus, Stat> | Of<"timeseries", Prometheus, never> | Of<"table", Tempo, never>;
type Schema = Json<Omit<Dashboard, "panels"> & { panels: Panels[] }>;
`;

/** What the compiler has against these dashboards. */
async function faultsOf(candidates) {
  const file = join(await scratchFolder(join(ROOT, "node_modules/.cache")), "dashboards.ts");
  await writeFile(
    file,
    `${SCHEMA}export const all: Schema[] = ${JSON.stringify(candidates, null, 1)}`,
  );
  const options = [
    "--ignoreConfig",
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "preserve",
  ];
  const compiler = launch(join(ROOT, "node_modules/.bin/tsc"), [...options, file]);
  return (await compiler.ended) === 0 ? "" : `Refused: ${compiler.stdout}${compiler.stderr}`;
}

test("the dashboards fit Grafana's schema, and faulty ones do not", async () => {
  expect(dashboards()).toHaveLength(3);
  expect(await faultsOf(dashboards())).toBe("");

  const [first, second, third] = dashboards();
  first.panels[0].options.graphMode = "sparkling";
  second.panels[0].targets[0].legend = "misspelt";
  third.templating.list[0].type = "sauce";
  expect(await faultsOf([first, second, third])).toMatch(/sparkling.*legend.*sauce/s);
});

test("every query keeps to the chosen namespace, and every variable is declared", () => {
  for (const { expr, query } of dashboardQueries()) {
    if (expr) expect(expr).not.toMatch(/weibel_\w+\b(?!\{namespace="\$namespace")/);
    else expect(query).toMatch(/^\{ resource.service.namespace = "\$namespace" && /);
  }
  for (const { panels, templating } of dashboards()) {
    const used = new Set(JSON.stringify(panels).match(/(?<=\$\{?)[a-z]\w*/g));
    expect([...used].sort()).toEqual(templating.list.map(({ name }) => name).sort());
  }
});

test("every TraceQL query parses", () => {
  for (const query of dashboardQueries().flatMap(({ query }) => query ?? [])) {
    expect(parseTraceQl(query).length).toBeGreaterThan(1);
  }
  expect(parseTraceQl('{ span.a.b = "c" }')).toEqual([{ field: "span.a.b", value: "c" }]);
  expect(() => parseTraceQl('{ span.a.b == "c" and }')).toThrow("No parse");
});
