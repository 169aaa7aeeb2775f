// Writes the Kustomize folders and the plain Prometheus rules from the Helm chart:
// npm run manifests. With --check it names the files that are out of date, and writes nothing.
// Only the overlays' own settings and the storage classes are written by hand.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parse, stringify } from "yaml";
import { CHART, renderChart } from "./chart.js";
import { ROOT } from "./workspaces.js";

const INFRA = join(ROOT, "infra");
const HEADER = "# Generated from infra/helm/weibel by `npm run manifests`.\n";
/** Stands for the namespace, which only an overlay knows. */
const NAMESPACE = "any-namespace";
const { runbookUrl } = parse(readFileSync(join(CHART, "values.yaml"), "utf8")).monitoring;

/** An overlay says where its stores are. */
const BASE = { networkPolicy: { egress: [] } };
const on = { enabled: true };
const COMPONENTS = {
  dashboards: { adds: { dashboards: on } },
  keda: { needs: { monitoring: on }, adds: { keda: on } },
  monitoring: { adds: { monitoring: on } },
  schemas: { adds: { schemas: on } },
  "sedex-client": { adds: { sedexClient: on } },
};

const files = new Map();

function write(path, ...documents) {
  const options = { lineWidth: 0, aliasDuplicateObjects: false, version: "1.1" };
  files.set(path, HEADER + documents.map((one) => stringify(one, options)).join("---\n"));
}

/** Without what only Helm needs. `replicas` is left to the overlay, to KEDA or to `kubectl scale`. */
function render(values) {
  const isHelms = /^(helm\.sh\/|checksum\/|app\.kubernetes\.io\/(instance|managed-by)$)/;
  const strip = (key, value) =>
    isHelms.test(key) || (key === "annotations" && isDeepStrictEqual(value, {}))
      ? undefined
      : value;
  const rendered = renderChart({ ...BASE, ...values }, { namespace: NAMESPACE, hooks: false });
  return JSON.parse(JSON.stringify(rendered), strip).map(({ template, object }) => {
    if (object.kind === "Deployment") delete object.spec.replicas;
    return { template, object, id: `${object.kind}/${object.metadata.name}` };
  });
}

/** One file for each template. Gives their names. */
function writeObjects(folder, rendered, fileOf = (template) => template) {
  const templates = [...new Set(rendered.map(({ template }) => template))].sort();
  for (const name of templates) {
    const objects = rendered.filter(({ template }) => template === name).map((one) => one.object);
    write(`${folder}/${fileOf(name)}`, ...objects);
  }
  return templates.map(fileOf);
}

/** What `after` adds to `before`, as a strategic merge patch. Lists are merged by `name`. */
function patchBetween(before, after) {
  if (isDeepStrictEqual(before, after)) return undefined;
  if (before === undefined || typeof after !== "object") return after;
  if (Array.isArray(after)) {
    return after.flatMap((item) => {
      const earlier = before.find(({ name }) => name === item.name);
      const patch = patchBetween(earlier, item);
      return patch ? { ...patch, name: item.name } : [];
    });
  }
  return Object.fromEntries(
    Object.entries(after).map(([key, value]) => [key, patchBetween(before[key], value)]),
  );
}

function writeBase() {
  const rendered = render({});
  const dataOf = (name) => rendered.find(({ id }) => id === `ConfigMap/${name}`).object.data;
  files.set("k8s/base/weibel.yaml", HEADER + dataOf("weibel-config")["weibel.yaml"]);
  const objects = rendered.filter(({ template }) => template !== "config.yaml");
  write("k8s/base/kustomization.yaml", {
    apiVersion: "kustomize.config.k8s.io/v1beta1",
    kind: "Kustomization",
    resources: writeObjects("k8s/base", objects),
    // Their names get a hash of their content, so a change restarts the workers.
    configMapGenerator: [
      { name: "weibel-config", files: ["weibel.yaml"] },
      {
        name: "weibel-env",
        literals: Object.entries(dataOf("weibel-env")).map((e) => e.join("=")),
      },
    ],
  });
}

function writeComponent(name, { needs, adds }) {
  const folder = `k8s/components/${name}`;
  const before = new Map(render({ ...needs }).map(({ id, object }) => [id, object]));
  const after = render({ ...needs, ...adds });
  const added = after.filter(({ id }) => !before.has(id));
  const variables = useVariables(name, added);
  const resources = writeObjects(folder, added);
  const kustomization = { apiVersion: "kustomize.config.k8s.io/v1alpha1", kind: "Component" };

  // A component changes every worker alike.
  const { id, object } = after.find((one) => one.id === "Deployment/weibel-ingest");
  const spec = patchBetween(before.get(id).spec, object.spec);
  const target = { kind: "Deployment", labelSelector: "app.kubernetes.io/name=weibel" };
  const patches = spec && [{ path: "mount.yaml", target }];
  if (spec) {
    const metadata = { name: "every-worker" };
    write(`${folder}/mount.yaml`, { apiVersion: "apps/v1", kind: "Deployment", metadata, spec });
  }
  write(`${folder}/kustomization.yaml`, { ...kustomization, resources, patches, ...variables });
}

/**
 * Puts Kustomize's variables where the namespace and the runbook's address stand. They are
 * deprecated, but nothing else lets a component see what the overlay around it has set.
 */
function useVariables(component, rendered) {
  const rule = rendered.find(({ object }) => object.kind === "PrometheusRule")?.object;
  if (!rule) return {};
  const vars = [];
  function replace(text, name, objref, fieldPath) {
    vars.push({ name, objref, fieldref: { fieldPath } });
    for (const { object } of rendered) {
      object.spec = JSON.parse(JSON.stringify(object.spec).replaceAll(text, `$(${name})`));
    }
  }
  const service = { apiVersion: "v1", kind: "Service", name: "weibel-api" };
  replace(NAMESPACE, `WEIBEL_${component.toUpperCase()}_NAMESPACE`, service, "metadata.namespace");
  if (JSON.stringify(rule).includes(runbookUrl)) {
    rule.metadata.annotations = { runbook: runbookUrl };
    const objref = { apiVersion: rule.apiVersion, kind: rule.kind, name: rule.metadata.name };
    replace(runbookUrl, "WEIBEL_RUNBOOK", objref, "metadata.annotations.runbook");
  }
  write(`k8s/components/${component}/variables.yaml`, {
    varReference: [
      { kind: "PrometheusRule", path: "spec/groups/rules/expr" },
      { kind: "PrometheusRule", path: "spec/groups/rules/annotations" },
      { kind: "ScaledObject", path: "spec/triggers/metadata/query" },
    ],
  });
  return { vars, configurations: ["variables.yaml"] };
}

function writeTrialStores() {
  const stores = render({ trialStores: on }).filter(({ template }) => /^trial-/.test(template));
  writeObjects("k8s/overlays/trial", stores, (template) => template.replace("trial-", ""));
}

/** For a Prometheus without the operator. They watch every namespace, and series without one. */
function writePlainRules() {
  const { spec } = render({ monitoring: on }).find(
    ({ id }) => id === "PrometheusRule/weibel",
  ).object;
  const unscoped = (key, value) =>
    key === "expr"
      ? value.replace(new RegExp(`namespace="${NAMESPACE}",?`, "g"), "").replaceAll("{}", "")
      : value;
  write("prometheus/alerts.yaml", JSON.parse(JSON.stringify(spec), unscoped));
}

writeBase();
for (const [name, component] of Object.entries(COMPONENTS)) writeComponent(name, component);
writeTrialStores();
writePlainRules();

const present = ["k8s/base", "k8s/components"]
  .flatMap((folder) => readdirSync(join(INFRA, folder), { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile())
  .map((entry) => relative(INFRA, join(entry.parentPath, entry.name)));

for (const name of new Set([...files.keys(), ...present])) {
  const path = join(INFRA, name);
  if (existsSync(path) && readFileSync(path, "utf8") === files.get(name)) continue;
  if (process.argv.includes("--check")) {
    console.error(`infra/${name} differs from the chart. Run: npm run manifests`);
    process.exitCode = 1;
  } else if (files.has(name)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, files.get(name));
  } else rmSync(path);
}
