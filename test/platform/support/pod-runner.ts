// Stands in for a kubelet in one namespace. It runs each pod that the controllers make as a real
// container, as its spec says, probes it and reports back, so that a rollout runs its real course.
// As OpenShift does, it picks the user id and gives group 0. Pods share the machine's loopback
// network, so each gets an address there in place of its config's 0.0.0.0.
import { randomInt } from "node:crypto";
import { chmod, mkdir } from "node:fs/promises";
import { pause, request } from "./lab.js";

export function runPods(lab, cluster, containers, namespace) {
  const core = `/api/v1/namespaces/${namespace}`;
  const network = `127.${randomInt(1, 255)}.${randomInt(1, 255)}`;
  /** Every pod that there has been, by its name. */
  const pods = new Map();
  const faults = [];
  let closing = false;

  async function folderOf(path) {
    await mkdir(lab.at(path), { recursive: true });
    await chmod(lab.at(path), 0o2770);
    return lab.at(path);
  }
  const claimFolder = (name) => folderOf(`claims/${name}`);

  /** The files of a ConfigMap or a Secret. */
  async function filesOf({ configMap, secret }) {
    const { name, secretName, items, optional } = configMap ?? secret;
    const found = await cluster.api(
      `${core}/${secret ? "secrets" : "configmaps"}/${secretName ?? name}`,
    );
    if (!found && !optional) throw new Error(`${secretName ?? name} is missing.`);
    const data = found?.data ?? {};
    return (items ?? Object.keys(data).map((key) => ({ key, path: key }))).flatMap(
      ({ key, path }) => {
        if (key in data)
          return [[path, Buffer.from(data[key], secret ? "base64" : "utf8").toString()]];
        if (optional) return [];
        throw new Error(`${name} has no ${key}.`);
      },
    );
  }

  async function mount(pod, volume) {
    if (volume.persistentVolumeClaim) return claimFolder(volume.persistentVolumeClaim.claimName);
    const path = `pods/${pod.name}/${volume.name}`;
    const folder = await folderOf(path);
    if (volume.emptyDir) return folder;
    const { defaultMode } = volume.projected ?? volume.secret ?? volume.configMap;
    for (const source of volume.projected?.sources ?? [volume]) {
      for (const [name, content] of await filesOf(source)) {
        const own = content.replace("host: 0.0.0.0", `host: ${pod.address}`);
        await chmod(await lab.write(`${path}/${name}`, own), defaultMode);
      }
    }
    return folder;
  }

  async function environmentOf({ metadata }, { envFrom = [], env = [] }) {
    const values = new Map();
    for (const { configMapRef } of envFrom) {
      for (const entry of await filesOf({ configMap: configMapRef })) values.set(...entry);
    }
    for (const { name, value, valueFrom } of env) {
      const field = valueFrom && metadata[valueFrom.fieldRef.fieldPath.replace("metadata.", "")];
      values.set(
        name,
        field ?? value.replace(/\$\((\w+)\)/g, (all, key) => values.get(key) ?? all),
      );
    }
    return [...values].map(([name, value]) => `--env=${name}=${value}`);
  }

  async function argumentsOf(pod, { spec, metadata }) {
    const { image, args, resources, securityContext, volumeMounts } = pod.container;
    const { runAsUser = pod.user, runAsGroup = 0 } = spec.securityContext;
    const mounts = [];
    for (const { name, mountPath, readOnly } of volumeMounts) {
      const source = await mount(
        pod,
        spec.volumes.find((volume) => volume.name === name),
      );
      mounts.push(`--volume=${source}:${mountPath}:${readOnly ? "ro" : "rw"}`);
    }
    const memory = resources.limits.memory.replace(/i$/, "");
    return [
      ...[`--name=${pod.name}`, "--network=host", `--user=${runAsUser}:${runAsGroup}`],
      ...["--passwd=false", `--memory=${memory}`, `--memory-swap=${memory}`],
      ...[`--read-only=${securityContext.readOnlyRootFilesystem}`, "--read-only-tmpfs=false"],
      ...securityContext.capabilities.drop.map((name) => `--cap-drop=${name}`),
      ...(securityContext.allowPrivilegeEscalation ? [] : ["--security-opt=no-new-privileges"]),
      ...[...mounts, ...(await environmentOf({ metadata }, pod.container)), image, ...args],
    ];
  }

  async function passesProbes({ address, container }) {
    const { startupProbe, livenessProbe, readinessProbe, ports } = container;
    for (const { httpGet } of [startupProbe, livenessProbe, readinessProbe]) {
      const port = ports.find(({ name }) => name === httpGet.port).containerPort;
      const url = `${httpGet.scheme.toLowerCase()}://${address}:${port}${httpGet.path}`;
      // A kubelet does not check the certificate either.
      const answer = await request(url, { rejectUnauthorized: false }).catch(() => undefined);
      if (answer?.status !== 200) return false;
    }
    return true;
  }

  function report(pod, phase) {
    const condition = { type: "Ready", status: pod.isReady ? "True" : "False" };
    const conditions = [{ ...condition, lastTransitionTime: new Date().toISOString() }];
    const status = { phase, conditions, podIP: pod.address, podIPs: [{ ip: pod.address }] };
    return cluster.api(`${core}/pods/${pod.name}/status`, "PATCH", { status });
  }

  async function setReady(pod, isReady) {
    if (pod.isReady === isReady) return;
    pod.isReady = isReady;
    await report(pod, "Running");
  }

  /** Runs the container once, until it ends or its pod is deleted. Gives the exit code. */
  async function runContainer(pod, object) {
    const running = containers.start(...(await argumentsOf(pod, object)));
    pod.runs.push(running);
    while (running.child.exitCode === null && !pod.isDeleted && !closing) {
      if (pod.container.readinessProbe) await setReady(pod, await passesProbes(pod));
      await Promise.race([running.ended, pause(pod.isReady ? 2000 : 1000)]);
    }
    if (running.child.exitCode === null) {
      const preStop = pod.container.lifecycle?.preStop.exec.command;
      if (preStop && !closing) await containers.podman("exec", pod.name, ...preStop);
      pod.toldToStopAt = new Date();
      const grace = closing ? 0 : object.spec.terminationGracePeriodSeconds;
      // The container may not have begun yet.
      while (running.child.exitCode === null) {
        await containers.podman("stop", "--ignore", `--time=${grace}`, pod.name).catch(() => {});
        await Promise.race([running.ended, pause(1000)]);
      }
    }
    await setReady(pod, false);
    pod.exitCodes.push(await running.ended);
    return running.ended;
  }

  async function live(pod, object) {
    const path = `${core}/pods/${pod.name}`;
    // Only a pod that is bound to a node gets time to stop.
    const binding = { metadata: { name: pod.name }, target: { kind: "Node", name: "stand-in" } };
    await cluster.api(`${path}/binding`, "POST", binding);
    const hasImage = await containers.podman("image", "exists", pod.container.image).then(
      () => true,
      () => false,
    );
    let mayRun = hasImage;
    while (!pod.isDeleted && !closing) {
      if (mayRun) {
        const code = await runContainer(pod, object);
        mayRun = object.spec.restartPolicy === "Always";
        if (!mayRun) await report(pod, code === 0 ? "Succeeded" : "Failed");
      }
      await pause();
    }
    await cluster.api(`${path}?gracePeriodSeconds=0`, "DELETE");
    pod.isGone = true;
  }

  async function turn() {
    for (const { metadata, status } of (await cluster.api(`${core}/persistentvolumeclaims`))
      .items) {
      const path = `${core}/persistentvolumeclaims/${metadata.name}/status`;
      if (status.phase !== "Bound")
        await cluster.api(path, "PATCH", { status: { phase: "Bound" } });
    }
    const present = await cluster.pods(namespace);
    for (const pod of pods.values()) {
      const object = present.find(({ metadata }) => metadata.name === pod.name);
      pod.isDeleted = !object || Boolean(object.metadata.deletionTimestamp);
    }
    for (const object of present.filter(({ metadata }) => !pods.has(metadata.name))) {
      const { name, labels } = object.metadata;
      const pod = {
        ...{ name, labels, container: object.spec.containers[0], runs: [], exitCodes: [] },
        worker: labels["app.kubernetes.io/component"],
        address: `${network}.${pods.size + 1}`,
        user: randomInt(1_000_000_000, 2_000_000_000),
      };
      pods.set(name, pod);
      pod.life = live(pod, object).catch((error) => faults.push(error));
    }
  }

  const turning = (async () => {
    for (; !closing; await pause(1000)) await turn().catch((error) => faults.push(error));
  })();
  lab.onClose(async () => {
    closing = true;
    await turning;
    await Promise.all([...pods.values()].map(({ life }) => life));
  });

  return {
    claimFolder,
    faults,
    all: () => [...pods.values()],
    /** The workers' pods that have not gone yet. */
    workers: () => [...pods.values()].filter(({ worker, isGone }) => worker && !isGone),
    /** Where a Service with this selector would send a request. */
    endpoints: (selector) =>
      [...pods.values()].filter(
        ({ labels, isReady, isDeleted }) =>
          isReady && !isDeleted && Object.entries(selector).every(([k, v]) => labels[k] === v),
      ),
  };
}
