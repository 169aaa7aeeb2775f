import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { parse, parseAllDocuments } from "yaml";
import { CHART, renderChart } from "../../../scripts/chart.js";
import { ROOT } from "../../support/processes.js";
import { has } from "./programs.js";

export const K8S = join(ROOT, "infra/k8s");
export const canRender = has("helm", "kubectl");

const on = { enabled: true };
/** The values that stand for Kustomize's components. */
export const COMPONENTS = {
  dashboards: on,
  keda: on,
  monitoring: on,
  schemas: on,
  sedexClient: on,
};
export const EVERY_FEATURE = {
  ...COMPONENTS,
  trialStores: on,
  tls: { secretName: "https" },
  monitoring: { ...on, tlsConfig: { serverName: "weibel.example.ch" } },
  ingress: { ...on, host: "weibel.example.ch", className: "public", tlsSecretName: "public" },
};

export const exampleValues = (name) => parse(readFileSync(join(CHART, `../${name}.yaml`), "utf8"));

export const helm = (values?, options?) => renderChart(values, options).map(({ object }) => object);

/** The objects of an overlay, with these components and settings on top. */
export function kustomize(overlay, components = [], settings = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "weibel-overlay-")));
  const link = (...path) => relative(folder, join(K8S, ...path));
  const kustomization = {
    resources: [link("overlays", overlay)],
    components: components.map((name) => link("components", name)),
    ...settings,
  };
  writeFileSync(join(folder, "kustomization.yaml"), JSON.stringify(kustomization));
  try {
    const yaml = execFileSync("kubectl", ["kustomize", folder], {
      encoding: "utf8",
      stdio: "pipe",
    });
    return parseAllDocuments(yaml).map((document) => document.toJS());
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const modelPackages = {
  "keda.sh": "@kubernetes-models/keda",
  "monitoring.coreos.com": "@kubernetes-models/prometheus-operator",
};

/** Throws if the schema refuses the object. Gives the paths of fields that the schema lacks. */
export async function validate(object) {
  const { apiVersion, kind } = object;
  const source = modelPackages[apiVersion.split("/")[0]] ?? "kubernetes-models";
  const { [kind]: Model } = await import(`${source}/${apiVersion}/${kind}`);
  // The models let unknown fields pass. But a field that they never read is one they do not know.
  const unread = new Set();
  function watch(value, path, target = Array.isArray(value) ? [] : {}) {
    if (typeof value !== "object" || value === null) return value;
    for (const [key, child] of Object.entries(value)) {
      unread.add(`${path}.${key}`);
      target[key] = watch(child, `${path}.${key}`);
    }
    return new Proxy(target, {
      get(_, key) {
        unread.delete(`${path}.${String(key)}`);
        return target[key];
      },
    });
  }
  watch(object, kind, new Model()).validate();
  return [...unread];
}

export const podOf = (object) => object.spec?.template?.spec;

export const workersIn = (objects) =>
  objects.filter(
    ({ kind, metadata }) =>
      kind === "Deployment" && metadata.labels?.["app.kubernetes.io/name"] === "weibel",
  );
