// The chart on a real API server, with its pods as real containers of the real image.
// The tests tell one installation's story, so they run in this order.
import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { workers } from "@weibel/cli";
import { createDatabase, SCHEMA_VERSION } from "@weibel/ledger";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, inject, test } from "vitest";
import { CHART } from "../../scripts/chart.js";
import { readManifest } from "../../scripts/workspaces.js";
import { makeCertificates } from "../installing/support/certificates.js";
import { EVERY_FEATURE, K8S } from "../installing/support/manifests.js";
import { dashboardQueries, parseTraceQl } from "../installing/support/monitoring.js";
import { newDatabaseName, query } from "../support/databases.js";
import { participants, readDeliveries } from "../support/office.js";
import { decree } from "../support/rp.js";
import { offices, sample } from "../support/samples.js";
import { startControlPlane } from "./support/control-plane.js";
import { openContainers } from "./support/image.js";
import { openLab, request } from "./support/lab.js";
import { exchangeMail } from "./support/mail.js";
import { runPods } from "./support/pod-runner.js";
import { collectSpans, startPrometheus } from "./support/telemetry.js";

const IMAGE = `localhost/weibel:${readManifest(".").version}`;
const WORKERS = workers.map(({ name }) => name).sort();
const lab = await openLab();
afterAll(lab.close);

let [cluster, containers] = [];
beforeAll(async () => {
  containers = await openContainers(lab);
  await containers.build(IMAGE);
  await containers.buildSuccessor(IMAGE, "localhost/weibel:next");
  cluster = await startControlPlane(lab);
}, 900_000);

test.each(["1000:1000", "1000680000:0"])(
  "user %s may write the image's volumes only",
  async (user) => {
    const script = "weibel --version && find / -xdev -type d -writable 2>/dev/null; true";
    const options = ["--network=none", "--passwd=false", `--user=${user}`, "--entrypoint=sh"];
    const shell = containers.start(...options, IMAGE, "-c", script);
    await shell.ended;
    const [version, ...writable] = shell.output.trim().split("\n");
    expect(version).toBe(readManifest(".").version);
    expect(writable.filter((path) => !/^\/(dev|run|tmp|var\/tmp)\b/.test(path)).sort()).toEqual([
      "/data",
      "/exchange",
      "/sedex-interface",
    ]);
  },
);

describe("under the restricted profile", () => {
  const podNames = async (namespace) =>
    (await cluster.pods(namespace))
      .map(
        ({ metadata: { labels } }) =>
          labels["app.kubernetes.io/component"] ?? labels["app.kubernetes.io/name"],
      )
      .sort();

  test("every pod of the chart is admitted, and an ordinary one is not", async () => {
    await cluster.makeNamespace("everything");
    const install = ["install", "weibel", CHART, "-n", "everything", "--no-hooks", "-f", "-"];
    await cluster.helm(install, EVERY_FEATURE);
    await expect
      .poll(() => podNames("everything"))
      .toEqual([...WORKERS, "postgres", "redis", "sedex-client"].sort());
    const ordinary = cluster.kubectl(["run", "ordinary", "-n", "everything", "--image", IMAGE]);
    await expect(ordinary).rejects.toThrow("violates PodSecurity");
  });

  test("kubectl applies one release over another, and Helm then takes over", async () => {
    for (const newTag of ["first", "second"]) {
      const resources = [relative(lab.at("overlay"), join(K8S, "overlays/trial"))];
      await lab.write("overlay/kustomization.yaml", {
        resources,
        images: [{ name: "weibel", newTag }],
      });
      await cluster.kubectl(["apply", "-k", lab.at("overlay")]);
    }
    const imagesOfApi = async () =>
      (await cluster.pods("weibel-trial"))
        .filter(({ metadata }) => metadata.name.startsWith("weibel-api"))
        .map(({ spec }) => spec.containers[0].image);
    await expect.poll(imagesOfApi).toContain("weibel:second");

    await cluster.helm([
      ...["upgrade", "--install", "weibel", CHART, "-n", "weibel-trial", "--no-hooks"],
      ...["-f", join(CHART, "../trial.yaml"), "--set", "image.tag=third"],
      ...["--take-ownership", "--force-conflicts"],
    ]);
    await expect.poll(imagesOfApi).toContain("weibel:third");
  });
});

describe("an installation", { timeout: 600_000 }, () => {
  const namespace = "production";
  const token = randomUUID();
  const values = {
    openshift: true,
    image: { repository: "localhost/weibel" },
    config: {
      participants: [participants.fund, participants.agency],
      sedex: { monitoring: "/adapter/monitoring.txt" },
      forwarding: { rules: [{ name: "All", when: { form: 2509 }, forward: offices.otherFund }] },
    },
    pods: {
      volumes: [{ name: "adapter", configMap: { name: "adapter" } }],
      volumeMounts: [{ name: "adapter", mountPath: "/adapter", readOnly: true }],
    },
    tls: { secretName: "https" },
    ingress: { enabled: true, host: "weibel.example.ch" },
    monitoring: { enabled: true, tlsConfig: { serverName: "localhost" } },
  };
  let [node, mail, prometheus, traces, databaseUrl, ca, apiSelector] = [];

  const upgrade = (changes, timeout = "5m") =>
    cluster.helm(
      ["upgrade", "--install", "weibel", CHART, "-n", namespace, "-f", "-"].concat(
        ["--wait", `--timeout=${timeout}`],
        changes.flatMap((change) => ["--set", change]),
      ),
      values,
    );
  const podOf = (worker) => node.workers().find((pod) => pod.worker === worker);
  const exec = (pod, ...command) => containers.podman("exec", pod.name, ...command);
  const allReady = () =>
    expect
      .poll(() =>
        node
          .workers()
          .map(({ worker, isReady }) => isReady && worker)
          .sort(),
      )
      .toEqual(WORKERS);
  const schema = async () =>
    (await query(databaseUrl, "select * from migration order by version desc"))[0];

  /** Calls the API as through its Service. */
  async function call(path, { headers, ...options } = {}) {
    const endpoints = node.endpoints(apiSelector);
    const pod = endpoints[Math.floor(Math.random() * endpoints.length)];
    if (!pod) throw new Error("The Service has no endpoint.");
    const { status, text } = await request(`https://${pod.address}:8080/api/v1${path}`, {
      ...{ ...options, ca, servername: "localhost" },
      headers: { authorization: `Bearer ${token}`, ...headers },
    });
    if (status >= 300) throw new Error(`${path} answered ${status}: ${text}`);
    return JSON.parse(text);
  }

  /** All that came is delivered once, and all that was sent has left once and has its receipt. */
  async function expectMailCarried() {
    await expect.poll(async () => (await call("/status")).pending, { interval: 500 }).toBe(0);
    const folder = join(await node.claimFolder("weibel-exchange"), "delivered");
    const delivered = (await readDeliveries(folder)).flatMap(({ messages }) => messages);
    expect(delivered.map(({ header }) => header.messageId).sort()).toEqual(
      mail.received.toSorted(),
    );
    const carried = () =>
      mail.sedex.carried.filter(({ envelope }) => envelope.messageType === "2021");
    await expect.poll(carried).toHaveLength(mail.sent.length);
    const arrived = async () =>
      (await call("/messages?outcome=arrived&type=2021&limit=1000")).items
        .map(({ messageId }) => messageId)
        .sort();
    await expect.poll(arrived, { interval: 500 }).toEqual(mail.sent.toSorted());
    expect(node.faults).toEqual([]);
  }

  let hasFailed = false;
  beforeEach(({ skip }) => skip(hasFailed, "An earlier step has failed."));
  afterEach(({ task }) => {
    if (task.result.state !== "fail") return;
    hasFailed = true;
    console.log(node?.faults);
    for (const { name, runs, exitCodes } of node?.all() ?? []) {
      console.log(name, exitCodes, runs.at(-1)?.output.slice(-1000));
    }
  });

  test("helm install starts the nine workers, and ends when the ledger is migrated", async () => {
    databaseUrl = await createDatabase(inject("postgresUrl"), newDatabaseName());
    traces = await collectSpans(lab);
    values.env = traces.env;
    const certificates = await makeCertificates();
    ca = await readFile(certificates.ca, "utf8");
    const expiry = new Date(Date.now() + 100.5 * 86_400_000).toISOString();
    const report = `adapter-connectionToSedexServer=OK\nadapter-organisationCertificateExpirationDate=${expiry}\n`;
    const create = (...args) => cluster.kubectl(["create", "-n", namespace, ...args]);
    await cluster.makeNamespace(namespace);
    await create("configmap", "adapter", `--from-literal=monitoring.txt=${report}`);
    await create("secret", "tls", "https", "--cert", certificates.cert, "--key", certificates.key);
    await create(
      ...["secret", "generic", "weibel", `--from-literal=WEIBEL_API_TOKEN=${token}`],
      ...[
        `--from-literal=DATABASE_URL=${databaseUrl}`,
        `--from-literal=REDIS_URL=${inject("redisUrl")}`,
      ],
    );
    node = runPods(lab, cluster, containers, namespace);

    await upgrade([]);
    await allReady();
    expect((await schema()).version).toBe(SCHEMA_VERSION);
    expect(
      node.all().flatMap(({ exitCodes }) => exitCodes),
      "only the Job has ended",
    ).toEqual([0]);

    apiSelector = (await cluster.api(`/api/v1/namespaces/${namespace}/services/weibel-api`)).spec
      .selector;
    prometheus = await startPrometheus(lab, cluster, namespace, await lab.write("ca.pem", ca));
    const ids = values.config.participants.map(({ id }) => id);
    mail = await exchangeMail(lab, await node.claimFolder("sedex-interface"), ids, call);
  });

  test("each runs on Node 24, read-only, under its memory limit and a random user id", async () => {
    const facts = `console.log(JSON.stringify({
      node: process.versions.node, user: process.getuid(), group: process.getgid(),
      memory: process.constrainedMemory(), mounts: fs.readFileSync("/proc/mounts", "utf8"),
      environment: fs.readFileSync("/proc/1/environ", "utf8") }))`;
    for (const pod of node.workers()) {
      const [, limit, unit] = /(\d+)(.)i/.exec(pod.container.resources.limits.memory);
      expect(JSON.parse(await exec(pod, "node", "--eval", facts))).toEqual({
        node: expect.stringMatching(/^24\./),
        ...{ user: pod.user, group: 0, memory: limit * { M: 2 ** 20, G: 2 ** 30 }[unit] },
        mounts: expect.stringMatching(/^\S+ \/ \S+ ro,/m),
        environment: expect.not.stringMatching(new RegExp(`postgres://|redis://|${token}`)),
      });
    }
    const { checks } = JSON.parse(await exec(podOf("api"), "weibel", "doctor", "--json"));
    expect(checks.filter(({ status }) => status === "error")).toEqual([]);
  });

  test("mail goes both ways while each container is killed in turn", async () => {
    await mail.during(async () => {
      for (const pod of node.workers()) {
        await containers.podman("kill", pod.name);
        await expect.poll(() => pod.runs).toHaveLength(2);
      }
      await allReady();
    });
    expect(node.workers().map(({ exitCodes }) => exitCodes)).toEqual(WORKERS.map(() => [137]));
    expect(Math.min(mail.received.length, mail.sent.length)).toBeGreaterThan(1);
    await expectMailCarried();
  });

  test("an upgrade to an image that cannot start fails, and stops nothing", async () => {
    const before = node.workers();
    const failures = await mail.during(() =>
      expect(upgrade(["image.tag=mistyped"], "5s")).rejects.toThrow("UPGRADE FAILED"),
    );
    expect(failures).toEqual([]);
    expect(before.filter(({ isReady, isDeleted }) => isDeleted || !isReady)).toEqual([]);
  });

  /** Gives the calls of the API that failed meanwhile, and the pods that were replaced. */
  async function rollOut(changes) {
    const old = node.workers().filter(({ runs }) => runs.length > 0);
    const failures = await mail.during(async () => {
      await upgrade(changes);
      await expect.poll(() => old.every(({ isGone }) => isGone)).toBe(true);
      await allReady();
    });
    expect(old.map(({ exitCodes }) => exitCodes.at(-1))).toEqual(old.map(() => 0));
    expect(
      node.workers().flatMap(({ exitCodes }) => exitCodes),
      "crashes",
    ).toEqual([]);
    await expectMailCarried();
    return { failures, old };
  }

  test("an upgrade on the same schema replaces every pod, and no request fails", async () => {
    const { failures } = await rollOut(["config.jobs.concurrency=3"]);
    expect(failures).toEqual([]);
    expect((await schema()).version).toBe(SCHEMA_VERSION);
  });

  test("the same command migrates to a new schema, once the old pods have been stopped", async () => {
    const { old } = await rollOut(["image.tag=next"]);
    const { version, applied_at } = await schema();
    expect(version).toBe(SCHEMA_VERSION + 1);
    expect(old.filter(({ toldToStopAt }) => toldToStopAt > applied_at)).toEqual([]);
  });

  test("a form is forwarded, a decree is sent, and the ledger verifies", async () => {
    await mail.during(async () => {
      await mail.drop(sample("2509-007500"));
      // It is rejected, which gives the dashboards a finding and a span with an error.
      await mail.drop(sample("2021-000101"), { senderId: offices.suva });
      const year = new Date().getFullYear();
      const body = JSON.stringify(decree(1, "V1", `${year}-01`, `${year}-12`));
      const headers = { "content-type": "application/x-ndjson" };
      await call(`/rp/import-decrees?as=${offices.agency}`, { method: "POST", headers, body });
      await call(`/rp/runs?as=${offices.agency}`, { method: "POST" });
      await expect
        .poll(() => mail.sedex.carried.map(({ envelope }) => envelope.messageType))
        .toEqual(expect.arrayContaining(["2509", "5201"]));
    });
    await expectMailCarried();
    await exec(podOf("api"), "weibel", "verify");
  });

  test("Prometheus has data for every dashboard query, and only in this namespace", async () => {
    const expressions = dashboardQueries().flatMap(({ expr }) => expr ?? []);
    async function answered(chosen) {
      const answers = expressions.map((expr) =>
        prometheus.query(
          expr.replaceAll("$namespace", chosen).replaceAll("$__rate_interval", "5m"),
        ),
      );
      return (await Promise.all(answers)).flatMap((series, n) =>
        series.length ? expressions[n] : [],
      );
    }
    expect(expressions.length).toBeGreaterThan(30);
    await expect.poll(() => answered(namespace), { interval: 1000 }).toEqual(expressions);
    expect(await answered("test")).toEqual([]);
    const offered = await prometheus.get("label/namespace/values", {
      "match[]": "weibel_worker_info",
    });
    expect(offered).toEqual([namespace]);
  });

  test("every TraceQL query names only attributes and values that real spans had", async () => {
    const conditions = dashboardQueries()
      .flatMap(({ query }) =>
        query ? parseTraceQl(query.replaceAll("$namespace", namespace)) : [],
      )
      // Every span has one.
      .filter(({ field }) => field !== "duration");
    expect(conditions.length).toBeGreaterThan(10);
    const isSeen = ({ field, value }) =>
      traces.spans.some((span) => (value.startsWith("$") ? field in span : span[field] === value));
    await expect.poll(() => conditions.filter((condition) => !isSeen(condition))).toEqual([]);
  });

  test("Prometheus notices a worker that has gone, and no other", async () => {
    const missing = async () =>
      (
        await prometheus.query('ALERTS{alertname=~"Weibel(.*Missing|.*Down|Adapter.*|Cert.*)"}')
      ).map((alert) => `${alert.alertname} ${alert.namespace} ${alert.worker}`);
    await expect.poll(missing, { interval: 1000 }).toEqual([]);
    await cluster.kubectl(["scale", "-n", namespace, "deploy/weibel-dispatch", "--replicas=0"]);
    await expect
      .poll(missing, { interval: 1000 })
      .toEqual(["WeibelWorkerMissing production dispatch"]);
  });

  test("helm uninstall keeps the volumes", async () => {
    await cluster.helm(["uninstall", "weibel", "-n", namespace]);
    const { items } = await cluster.api(`/api/v1/namespaces/${namespace}/persistentvolumeclaims`);
    const kept = items.filter(({ metadata }) => !metadata.deletionTimestamp);
    expect(kept.map(({ metadata }) => metadata.name)).toEqual([
      "sedex-interface",
      "weibel-data",
      "weibel-exchange",
    ]);
  });
});
