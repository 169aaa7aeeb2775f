// The chart, and what is generated from it, as text. test/platform runs them.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { workers } from "@weibel/cli";
import { foldersOf, parseConfig, startHost } from "@weibel/runtime";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { judgeMount } from "../../packages/cli/src/doctor/mounts.js";
import { CHART } from "../../scripts/chart.js";
import { readManifest } from "../../scripts/workspaces.js";
import { install } from "../support/office.js";
import { ROOT } from "../support/processes.js";
import { scratchFolder } from "../support/scratch.js";
import {
  COMPONENTS,
  canRender,
  EVERY_FEATURE,
  exampleValues,
  helm,
  K8S,
  kustomize,
  podOf,
  validate,
  workersIn,
} from "./support/manifests.js";
import { plainAlerts } from "./support/monitoring.js";
import { run } from "./support/programs.js";

const { version } = readManifest(".");
const components = readdirSync(join(K8S, "components"));

const find = (objects, kind, name) =>
  objects.find((object) => object.kind === kind && object.metadata.name === name);
const selects = (selector, labels) => Object.entries(selector).every(([k, v]) => labels[k] === v);

describe.runIf(canRender).each([
  ["its defaults", {}],
  ["every feature", EVERY_FEATURE],
  ["every feature on OpenShift", { ...EVERY_FEATURE, openshift: true }],
])("the chart with %s", (_, values) => {
  let objects = [];
  beforeAll(() => {
    objects = helm(values);
  });

  test("every object fits its schema, and what it refers to is there", async () => {
    // We have no schema of OpenShift's.
    const known = objects.filter(({ kind }) => kind !== "Route");
    expect((await Promise.all(known.map(validate))).flat()).toEqual([]);
    expect(objects.filter(({ kind }) => kind === "Secret")).toEqual([]);

    const templates = objects.filter(podOf).map(({ spec }) => spec.template);
    for (const { persistentVolumeClaim: claim } of templates.flatMap((t) => t.spec.volumes ?? [])) {
      if (claim) expect(find(objects, "PersistentVolumeClaim", claim.claimName)).toBeDefined();
    }
    for (const { kind, metadata, spec } of objects) {
      const selector = {
        Service: spec?.selector,
        PodDisruptionBudget: spec?.selector?.matchLabels,
      }[kind];
      if (!selector) continue;
      expect(
        templates.some((t) => selects(selector, t.metadata.labels)),
        metadata.name,
      ).toBe(metadata.name !== "weibel-nowhere");
    }
    const closed = find(objects, "NetworkPolicy", "weibel-default").spec.podSelector.matchLabels;
    expect(templates.filter(({ metadata }) => !selects(closed, metadata.labels))).toEqual([]);
  });

  test("every worker has its folders on volumes, its secrets in files, and time to stop", () => {
    const config = parseConfig(
      find(objects, "ConfigMap", "weibel-config").data["weibel.yaml"],
      "/etc/weibel/weibel.yaml",
    );
    const pods = workersIn(objects).map(podOf);
    expect(pods.map(({ containers }) => containers[0].args.join(" ")).sort()).toEqual(
      workers.map(({ name }) => `run ${name}`).sort(),
    );
    for (const pod of pods) {
      const [{ image, args, volumeMounts }] = pod.containers;
      expect(image).toBe(`weibel:${version}`);
      // preStop, and the closing of server, queues and ledger.
      expect(pod.terminationGracePeriodSeconds).toBeGreaterThan(
        config.jobs.shutdownGrace / 1000 + 5 + 7,
      );
      const isMounted = (path) =>
        volumeMounts.some(({ mountPath }) => `${path}/`.startsWith(`${mountPath}/`));
      const paths = [
        ...Object.values(foldersOf(config)),
        config.sedex.monitoring,
        config.schemas?.folder,
      ];
      expect(paths.filter((path) => path && !isMounted(path))).toEqual([]);
      expect(JSON.stringify(pod)).not.toContain("secretKeyRef");
      expect(/WEIBEL_API_TOKEN|"https"/.test(JSON.stringify(pod))).toBe(args[1] === "api");
    }
  });

  test("user and group ids are fixed, except on OpenShift", () => {
    for (const pod of objects.map(podOf).filter(Boolean)) {
      expect(/"(runAsUser|runAsGroup|fsGroup)"/.test(JSON.stringify(pod))).toBe(!values.openshift);
    }
  });
});

test("the schema check finds a wrong value and a misspelt field", async () => {
  const claim = (spec) => ({ apiVersion: "v1", kind: "PersistentVolumeClaim", spec });
  await expect(validate(claim({ accessModes: "ReadWriteMany" }))).rejects.toThrow("array");
  expect(await validate(claim({ storageClas: "x" }))).toEqual([
    "PersistentVolumeClaim.spec.storageClas",
  ]);
});

test("the chart has the package's version", () => {
  const chart = parse(readFileSync(join(CHART, "Chart.yaml"), "utf8"));
  expect(chart).toMatchObject({ version, appVersion: version });
});

test("every alert links to its section of the runbook, which has no others", () => {
  const runbook = readFileSync(join(ROOT, "docs/runbook.md"), "utf8");
  const anchors = runbook.match(/(?<=^## )Weibel\w+$/gm).map((name) => `#${name.toLowerCase()}`);
  const linked = plainAlerts().map(({ annotations }) => new URL(annotations.runbook_url).hash);
  expect([...new Set(linked)]).toEqual(anchors);
});

describe.runIf(canRender)("the chart", () => {
  test.each([
    [{ worker: {} }, "'worker' not allowed"],
    [{ workers: { api: { replicas: "two" } } }, "/workers/api/replicas"],
    [{ workers: { dispatch: { scaling: { min: 0 } } } }, "/workers/dispatch/scaling/min"],
    [{ env: { DATABASE_URL: "postgres://" } }, "/env/DATABASE_URL"],
    [{ monitoring: { runbookUrl: "docs/runbook.md" } }, "/monitoring/runbookUrl"],
    [{ ingress: { enabled: true } }, "ingress.host must"],
    [{ keda: { enabled: true } }, "needs monitoring.enabled"],
    [{ monitoring: { enabled: true }, tls: { secretName: "a" } }, "monitoring.tlsConfig must"],
  ])("refuses %j", (values, reason) => {
    expect(() => helm(values)).toThrow(reason);
  });

  test("makes an Ingress, or Routes on OpenShift, and neither leads to /metrics", () => {
    const ofKind = (kind, openshift) =>
      helm({ ...EVERY_FEATURE, openshift }).filter((object) => object.kind === kind);
    const expected = [
      ["/", "weibel-api"],
      ["/metrics", "weibel-nowhere"],
    ];
    const { paths } = ofKind("Ingress", false)[0].spec.rules[0].http;
    expect(paths.map(({ path, backend }) => [path, backend.service.name])).toEqual(expected);
    expect(ofKind("Route", true).map(({ spec }) => [spec.path, spec.to.name])).toEqual(expected);
    expect([...ofKind("Route", false), ...ofKind("Ingress", true)]).toEqual([]);
  });

  test("uses a claim that exists in place of its own", () => {
    const objects = helm({ volumes: { sedexInterface: { existingClaim: "share" } } });
    expect(find(objects, "PersistentVolumeClaim", "sedex-interface")).toBeUndefined();
    const volume = { name: "sedex-interface", persistentVolumeClaim: { claimName: "share" } };
    for (const pod of workersIn(objects).map(podOf)) expect(pod.volumes).toContainEqual(volume);
  });

  test("lets KEDA count its own namespace, and scale no worker with timers to zero", async () => {
    // With every option on that gives a worker a timer. The workers are made, and not run.
    vi.stubEnv("WEIBEL_WEBHOOK_SECRET", `whsec_${"A".repeat(44)}`);
    const site = await install({
      sending: { folder: "to-send" },
      delivery: { folder: "delivered", webhook: { url: "http://localhost/never-called" } },
      retention: { after: "400d", every: "1d" },
    });
    const partsOf = {};
    async function create(gateway, tools) {
      for (const worker of workers) partsOf[worker.name] = await worker.create(gateway, tools);
      return {};
    }
    await (await startHost(site.gateway, site.backend, [{ name: "test", create }])).stop();

    const objects = helm(COMPONENTS, { namespace: "live" });
    const scaled = objects.filter(({ kind }) => kind === "ScaledObject");
    expect(scaled).not.toEqual([]);
    for (const { spec } of scaled) {
      const [{ args }] = podOf(find(objects, "Deployment", spec.scaleTargetRef.name)).containers;
      const { jobs, loops = [] } = partsOf[args[1]];
      expect(spec.triggers[0].metadata.query).toContain(
        `{namespace="live",queue="${jobs[0].queue}"}`,
      );
      if (loops.length > 0) expect(spec.minReplicaCount, args[1]).toBeGreaterThan(0);
    }
  });

  test("runs no second sedex client, and no worker depends on its files", () => {
    const objects = helm(COMPONENTS);
    expect(find(objects, "Deployment", "sedex-client")).toBeUndefined();
    expect(find(objects, "StatefulSet", "sedex-client").spec.replicas).toBe(1);
    const { accessModes } = find(objects, "PersistentVolumeClaim", "sedex-data").spec;
    expect(accessModes).toEqual(["ReadWriteOncePod"]);
    for (const pod of workersIn(objects).map(podOf))
      expect(JSON.stringify(pod)).not.toMatch(/subPath|"sedex-data"/);
  });

  test("initialises the sedex client's volume once, and never one that is in use", async () => {
    const [init] = podOf(find(helm(COMPONENTS), "StatefulSet", "sedex-client")).initContainers;
    // Stand-ins for the client's two scripts.
    const programs = await scratchFolder();
    for (const kind of ["new", "existing"]) {
      const script = `#!/bin/sh\necho ${kind} certificate | tee init.conf`;
      await writeFile(join(programs, `init-container-${kind}-cert.sh`), script, { mode: 0o755 });
    }
    async function newVolume() {
      const volume = await scratchFolder();
      for (const name of ["monitoring", "lost+found"]) await mkdir(join(volume, name));
      return volume;
    }
    function start(cwd, secret) {
      const env = { ...secret, PATH: `${programs}:${process.env.PATH}` };
      const { status, stdout, stderr } = spawnSync(init.command[0], init.command.slice(1), {
        cwd,
        env,
      });
      return `${status} ${stdout}${stderr}`;
    }

    const volume = await newVolume();
    const secret = { SEDEX_ID: "T6-001000-1", SEDEX_CRID: "1", SEDEX_OTP: "2" };
    expect(start(volume, {})).toMatch(/^1 .*has no SEDEX_ID/);
    expect(start(volume, secret)).toBe("0 new certificate\n");
    for (const later of [secret, {}]) expect(start(volume, later)).toMatch(/^0 .*stays as it is/);
    expect(start(await newVolume(), { SEDEX_ID: "T6-001000-1" })).toBe("0 existing certificate\n");
  });
});

describe.runIf(canRender)("Kustomize", () => {
  test("its files and the plain alerts are those that the chart gives", async () => {
    const script = join(ROOT, "scripts/generate-manifests.js");
    expect(await run(process.execPath, [script, "--check"])).toBe("");
  });

  /** By kind and name, without the order of lists and the marks that each tool leaves. */
  function essence(objects) {
    const isMark = /^(helm\.sh\/.*|checksum\/.*|.*\/instance|.*\/managed-by|namespace)$/;
    const byName = (a, b) => a.name.localeCompare(b.name);
    const text = JSON.stringify(objects).replace(/(weibel-(config|env))-\w{10}/g, "$1");
    const plain = JSON.parse(text, (key, value) => {
      if (isMark.test(key) || (key === "replicas" && value === 1)) return undefined;
      if (key === "weibel.yaml") return parse(value);
      return key === "volumes" || key === "volumeMounts" ? value.sort(byName) : value;
    }).filter(({ kind }) => kind !== "Namespace");
    for (const { spec } of plain) delete spec?.template?.metadata.annotations;
    return Object.fromEntries(
      plain.map(({ kind, metadata, spec, data }) => [`${kind}/${metadata.name}`, spec ?? data]),
    );
  }

  test.each([
    ["trial", "weibel-trial"],
    ["production", "weibel"],
  ])(
    "the overlay %s is the chart with those values, with and without components",
    (name, namespace) => {
      const chart = (more) =>
        essence(helm({ ...exampleValues(name), ...more }, { namespace, hooks: false }));
      expect(essence(kustomize(name))).toEqual(chart({}));

      // An overlay has its own config, and its patches miss the claims that are added on top.
      const comparable = (all) =>
        Object.entries(all).filter(([id]) => !/^PersistentVolumeClaim|weibel-config/.test(id));
      expect(Object.fromEntries(comparable(essence(kustomize(name, components))))).toEqual(
        Object.fromEntries(comparable(chart(COMPONENTS))),
      );
    },
  );

  test("alerts and KEDA follow an overlay's namespace, and the links its runbook", () => {
    const patch =
      "- { op: replace, path: /metadata/annotations/runbook, value: 'https://b.example' }";
    const patches = [{ target: { kind: "PrometheusRule", name: "weibel$" }, patch }];
    const objects = kustomize("production", ["monitoring", "keda"], {
      namespace: "other",
      patches,
    });
    const text = JSON.stringify(objects);
    expect(new Set(text.match(/(?<=namespace=\\")[^\\]*/g))).toEqual(new Set(["other"]));
    expect(new Set(text.match(/(?<="runbook_url":")[^#]*/g))).toEqual(
      new Set(["https://b.example"]),
    );
  });
});

test.each([
  ["nfs", "nfs4"],
  ["smb", "cifs"],
])("the storage class for %s is valid, and doctor accepts its options", async (name, type) => {
  const storageClass = parse(readFileSync(join(K8S, `storage/${name}.yaml`), "utf8"));
  expect(await validate(storageClass)).toEqual([]);
  const config = parseConfig(readFileSync(join(K8S, "base/weibel.yaml"), "utf8"), "weibel.yaml");
  const table = `server /sedex-interface ${type} ${storageClass.mountOptions.join()} 0 0`;
  expect(judgeMount(config, "sedex.inbox", config.sedex.inbox, table)).toEqual([]);
});
