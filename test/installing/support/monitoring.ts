import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parser } from "@grafana/lezer-traceql";
import { parse } from "yaml";
import { ROOT } from "../../support/processes.js";

const read = (path) => readFileSync(join(ROOT, "infra", path), "utf8");

export const plainAlerts = () =>
  parse(read("prometheus/alerts.yaml")).groups.flatMap(({ rules }) => rules);

export const dashboards = () =>
  readdirSync(join(ROOT, "infra/grafana/dashboards")).map((name) =>
    JSON.parse(read(`grafana/dashboards/${name}`)),
  );

/** Each has PromQL as `expr`, or TraceQL as `query`. */
export const dashboardQueries = () =>
  dashboards().flatMap(({ panels }) => panels.flatMap(({ targets }) => targets));

/** Throws if Grafana's grammar refuses the query. Gives its comparisons as `{ field, value }`. */
export function parseTraceQl(query) {
  const conditions = [];
  const textOf = ({ from, to }) => query.slice(from, to).replaceAll('"', "");
  parser
    .configure({ strict: true })
    .parse(query)
    .iterate({
      enter({ name, node }) {
        if (name !== "FieldOp") return;
        conditions.push({ field: textOf(node.prevSibling), value: textOf(node.nextSibling) });
      },
    });
  return conditions;
}
