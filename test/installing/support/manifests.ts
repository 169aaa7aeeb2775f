import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { parseAllDocuments } from "yaml";
import { ROOT } from "../../support/processes.js";
import { findProgram, has } from "./programs.js";

export const K8S = join(ROOT, "infra/k8s");
export const canRender = has("kustomize") || has("kubectl");

const rendered = new Map();

/** The objects of an overlay, with these components on top. */
export function render(overlay, components = []) {
  const key = [overlay, ...components].join();
  if (!rendered.has(key)) rendered.set(key, kustomize(overlay, components));
  return structuredClone(rendered.get(key));
}

function kustomize(overlay, components) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "weibel-overlay-")));
  const link = (...path) => relative(folder, join(K8S, ...path));
  const kustomization = {
    resources: [link("overlays", overlay)],
    components: components.map((name) => link("components", name)),
  };
  writeFileSync(join(folder, "kustomization.yaml"), JSON.stringify(kustomization));
  const [command, verb] = findProgram("kustomize")
    ? ["kustomize", "build"]
    : ["kubectl", "kustomize"];
  try {
    const yaml = execFileSync(command, [verb, folder], { encoding: "utf8" });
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
