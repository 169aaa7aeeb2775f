// The version is set in package.json alone. `npm version` runs this, to pin the chart and the
// manifests to it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, readManifest } from "./workspaces.js";

const MANIFESTS = [
  "compose/compose.yaml",
  "helm/weibel/Chart.yaml",
  "k8s/base/workers.yaml",
  "k8s/overlays/production/kustomization.yaml",
];

for (const path of MANIFESTS.map((name) => join(ROOT, "infra", name))) {
  const tag = /(?<=image: weibel:|newTag: |^version: |^appVersion: )\S+/gm;
  writeFileSync(path, readFileSync(path, "utf8").replace(tag, readManifest(".").version));
}
