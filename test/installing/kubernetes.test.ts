import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { workers } from "@weibel/cli";
import { createDatabase } from "@weibel/ledger";
import { parseConfig, startHost } from "@weibel/runtime";
import { beforeAll, describe, expect, inject, test, vi } from "vitest";
import { parse } from "yaml";
import { judgeMount } from "../../packages/cli/src/doctor/mounts.js";
import { readManifest } from "../../scripts/workspaces.js";
import { install, readDeliveries } from "../support/office.js";
import { ROOT, serve, weibel } from "../support/processes.js";
import { dropPair, pairOf, sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { layOut } from "./support/containers.js";
import { canRender, K8S, podOf, render, validate, workersIn } from "./support/manifests.js";

const overlays = readdirSync(join(K8S, "overlays"));
const components = readdirSync(join(K8S, "components"));
const variants = overlays.flatMap((overlay) => [
  { name: overlay, overlay, added: [] },
  { name: `${overlay} with every component`, overlay, added: components },
]);

const find = (objects, kind, name) =>
  objects.find((object) => object.kind === kind && object.metadata.name === name);
const selects = (selector, labels) => Object.entries(selector).every(([k, v]) => labels[k] === v);

function configOf(objects, pod) {
  const { configMap } = pod.volumes.find(({ name }) => name === "config");
  return find(objects, "ConfigMap", configMap.name).data["weibel.yaml"];
}

describe.runIf(canRender).each(variants)("$name", (variant) => {
  let objects = [];
  beforeAll(() => {
    objects = render(variant.overlay, variant.added);
  });

  test("every object fits its schema, and what it refers to is there", async () => {
    expect((await Promise.all(objects.map(validate))).flat()).toEqual([]);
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
      ).toBe(true);
    }
    const closed = find(objects, "NetworkPolicy", "weibel-default").spec.podSelector.matchLabels;
    expect(templates.filter(({ metadata }) => !selects(closed, metadata.labels))).toEqual([]);
  });

  test("every pod keeps to the restricted profile, and every worker has time to stop", async () => {
    for (const pod of objects.map(podOf).filter(Boolean)) {
      expect(pod.securityContext).toMatchObject({
        runAsNonRoot: true,
        seccompProfile: { type: "RuntimeDefault" },
      });
      expect(JSON.stringify(pod)).not.toMatch(/"(host(Path|Network|PID|IPC|Port)|privileged)"/);
      for (const { securityContext, resources } of pod.containers) {
        expect(securityContext.allowPrivilegeEscalation).toBe(false);
        expect(securityContext.capabilities).toEqual({ drop: ["ALL"] });
        expect(resources.limits.memory).toBeDefined();
      }
    }
    const pods = workersIn(objects).map(podOf);
    expect(pods.map(({ containers }) => containers[0].args.join(" ")).sort()).toEqual(
      workers.map(({ name }) => `run ${name}`).sort(),
    );
    for (const pod of pods) {
      const { shutdownGrace } = parseConfig(configOf(objects, pod), "weibel.yaml").jobs;
      // preStop, and the closing of server, queues and ledger.
      expect(pod.terminationGracePeriodSeconds).toBeGreaterThan(shutdownGrace / 1000 + 5 + 7);
      expect(pod.containers[0].image.split(":")[1]).toBe(readManifest(".").version);
      expect(pod.containers[0].securityContext.readOnlyRootFilesystem).toBe(true);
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

describe.runIf(canRender)("rendered for production", () => {
  test("KEDA never scales a worker with timers to zero", async () => {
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

    const objects = render("production", components);
    const scaled = objects.filter(({ kind }) => kind === "ScaledObject");
    expect(scaled).not.toEqual([]);
    for (const { spec } of scaled) {
      const [{ args }] = podOf(find(objects, "Deployment", spec.scaleTargetRef.name)).containers;
      const { jobs, loops = [] } = partsOf[args[1]];
      expect(spec.triggers[0].metadata.query).toContain(`queue="${jobs[0].queue}"`);
      if (loops.length > 0) expect(spec.minReplicaCount, args[1]).toBeGreaterThan(0);
    }
  });

  test("the sedex client cannot run twice, and no worker depends on its files", () => {
    const objects = render("production", components);
    expect(find(objects, "Deployment", "sedex-client")).toBeUndefined();
    expect(find(objects, "StatefulSet", "sedex-client").spec.replicas).toBe(1);
    const { accessModes } = find(objects, "PersistentVolumeClaim", "sedex-data").spec;
    expect(accessModes).toEqual(["ReadWriteOncePod"]);
    for (const pod of workersIn(objects).map(podOf))
      expect(JSON.stringify(pod)).not.toMatch(/subPath|"sedex-data"/);
  });

  test("every worker can get the XSDs", () => {
    const mount = { name: "schemas", mountPath: "/schemas", readOnly: true };
    for (const pod of workersIn(render("production", ["schemas"])).map(podOf))
      expect(pod.containers[0].volumeMounts).toContainEqual(mount);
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

  test("the PrometheusRule is alerts.yaml (else: scripts/generate-prometheus-rule.js)", () => {
    const alerts = parse(readFileSync(join(ROOT, "infra/prometheus/alerts.yaml"), "utf8"));
    const { spec } = find(render("production", ["monitoring"]), "PrometheusRule", "weibel");
    expect(spec).toEqual(alerts);
  });

  test("the Job and each worker start as their manifests say, answer probes and deliver", async () => {
    const objects = render("production");
    const root = await scratchFolder();
    const secret = {
      DATABASE_URL: await createDatabase(
        inject("postgresUrl"),
        `test_${crypto.randomUUID().slice(0, 8)}`,
      ),
      REDIS_URL: inject("redisUrl") ?? "",
      WEIBEL_API_TOKEN: crypto.randomUUID(),
    };
    const envOf = ({ env, envFrom = [] }) =>
      Object.assign(
        {},
        ...envFrom.map(({ configMapRef }) => find(objects, "ConfigMap", configMapRef.name).data),
        ...env.map(({ name, valueFrom }) => ({ [name]: secret[valueFrom.secretKeyRef.key] })),
      );

    const [job] = podOf(find(objects, "Job", "weibel-migrate")).containers;
    expect((await weibel(job.args, { env: envOf(job), cwd: root })).stdout).toContain("Migrated");

    const dockerfile = readFileSync(join(ROOT, "infra/Dockerfile"), "utf8");
    async function start(pod) {
      const [container] = pod.containers;
      const { volumeMounts, ports } = container;
      const configMount = volumeMounts.find(({ name }) => name === "config").mountPath;
      expect(dockerfile).toContain(`WEIBEL_CONFIG=${configMount}/weibel.yaml`);
      const writable = volumeMounts.filter((m) => !m.readOnly).map(({ mountPath }) => mountPath);
      const { file, config } = await layOut(root, configOf(objects, pod), writable);
      // Here they share one machine, so each takes a free port.
      const env = { ...envOf(container), WEIBEL_CONFIG: file, WEIBEL_HTTP_PORT: "0" };
      const worker = await serve(container.args, { env });
      for (const probe of ["startupProbe", "livenessProbe", "readinessProbe"]) {
        const { path, port } = container[probe].httpGet;
        expect(ports).toContainEqual({ name: port, containerPort: config.http.port });
        await expect.poll(async () => (await fetch(worker.url + path)).status).toBe(200);
      }
      return worker;
    }
    const running = await Promise.all(workersIn(objects).map(podOf).map(start));

    const message = sample("2021-000101", { senderId: "T6-012000-1", recipientId: "T6-001000-1" });
    await dropPair(join(root, "sedex-interface/inbox"), await pairOf([message]));
    await expect.poll(() => readDeliveries(join(root, "exchange/delivered"))).toHaveLength(1);
    // What the ServiceMonitor scrapes, with no token, has what KEDA asks for.
    const metrics = await (await fetch(`${running[0].url}/metrics`)).text();
    expect(metrics).toContain('weibel_work_waiting{queue="route-misaddressed"}');
    expect(await Promise.all(running.map((worker) => worker.stop()))).toEqual(running.map(() => 0));
  });
});
