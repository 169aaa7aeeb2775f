import { generateKeyPairSync, randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { freePort } from "../../../packages/cli/src/embedded/service.js";
import { request, run } from "./lab.js";

/** Other projects' kinds. The API server takes any content; kubernetes.test.ts checks it. */
const FOREIGN_KINDS = [
  ["route.openshift.io", "v1", "Route"],
  ["monitoring.coreos.com", "v1", "ServiceMonitor"],
  ["monitoring.coreos.com", "v1", "PrometheusRule"],
  ["keda.sh", "v1alpha1", "ScaledObject"],
];

/** etcd, the API server and the controllers that make pods, all on loopback. There is no node. */
export async function startControlPlane(lab) {
  const local = async () => `http://127.0.0.1:${await freePort()}`;
  const [etcd, peer, port] = [await local(), await local(), await freePort()];
  await lab.serve(
    "etcd",
    [
      ...[`--data-dir=${lab.at("etcd")}`, `--listen-peer-urls=${peer}`],
      ...[`--listen-client-urls=${etcd}`, `--advertise-client-urls=${etcd}`],
      ...[`--initial-advertise-peer-urls=${peer}`, `--initial-cluster=default=${peer}`],
    ],
    async () => (await fetch(`${etcd}/health`)).ok,
  );

  const token = randomUUID();
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const key = await lab.write("accounts.key", privateKey.export({ type: "sec1", format: "pem" }));
  const tokens = await lab.write("tokens.csv", `${token},admin,1,system:masters\n`);
  const [server, caFile] = [`https://127.0.0.1:${port}`, lab.at("certificates/apiserver.crt")];

  /** Gives nothing for an object that has gone. */
  async function api(path, method = "GET", body?) {
    const type = method === "PATCH" ? "application/merge-patch+json" : "application/json";
    const { status, text } = await request(server + path, {
      ...{ method, body: JSON.stringify(body), ca: await readFile(caFile) },
      headers: { authorization: `Bearer ${token}`, "content-type": type },
    });
    if (status === 404) return undefined;
    if (status >= 300) throw new Error(`${method} ${path}: ${text}`);
    return text === "ok" || JSON.parse(text);
  }

  await lab.serve(
    "kube-apiserver",
    [
      ...[`--etcd-servers=${etcd}`, `--secure-port=${port}`, "--bind-address=127.0.0.1"],
      ...["--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none"],
      ...[`--cert-dir=${lab.at("certificates")}`, `--token-auth-file=${tokens}`],
      ...[`--service-account-key-file=${key}`, `--service-account-signing-key-file=${key}`],
      ...[`--service-account-issuer=${server}`, "--service-cluster-ip-range=10.96.0.0/24"],
    ],
    () => api("/readyz"),
  );

  const kubeconfig = await lab.write("kubeconfig", {
    apiVersion: "v1",
    kind: "Config",
    clusters: [{ name: "test", cluster: { server, "certificate-authority": caFile } }],
    users: [{ name: "admin", user: { token } }],
    contexts: [{ name: "test", context: { cluster: "test", user: "admin" } }],
    "current-context": "test",
  });
  await lab.serve(
    "kube-controller-manager",
    [
      ...[`--kubeconfig=${kubeconfig}`, "--secure-port=0", "--leader-elect=false"],
      "--controllers=deployment,replicaset,statefulset,job,serviceaccount",
    ],
    () => api("/api/v1/namespaces/default/serviceaccounts/default"),
  );

  for (const [group, version, kind] of FOREIGN_KINDS) {
    const plural = `${kind.toLowerCase()}s`;
    const openAPIV3Schema = { type: "object", "x-kubernetes-preserve-unknown-fields": true };
    const versions = [{ name: version, served: true, storage: true, schema: { openAPIV3Schema } }];
    await api("/apis/apiextensions.k8s.io/v1/customresourcedefinitions", "POST", {
      metadata: { name: `${plural}.${group}` },
      spec: { group, scope: "Namespaced", names: { kind, plural }, versions },
    });
  }

  const env = {
    KUBECONFIG: kubeconfig,
    KUBECACHEDIR: lab.at("kube-cache"),
    ...Object.fromEntries(["CACHE", "CONFIG", "DATA"].map((k) => [`HELM_${k}_HOME`, lab.at(k)])),
  };
  return {
    api,
    kubectl: (args, input?) => run("kubectl", args, { env, input }),
    helm: (args, values?) => run("helm", args, { env, input: JSON.stringify(values) }),
    pods: async (namespace) => (await api(`/api/v1/namespaces/${namespace}/pods`)).items,
    /** One that admits only what the `restricted` profile allows. */
    async makeNamespace(name) {
      const labels = { "pod-security.kubernetes.io/enforce": "restricted" };
      await api("/api/v1/namespaces", "POST", { metadata: { name, labels } });
    },
  };
}
