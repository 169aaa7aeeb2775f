import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { freePort } from "../../../packages/cli/src/embedded/service.js";

/** A Prometheus that is set up from a namespace's ServiceMonitor and rules, as the operator would. */
export async function startPrometheus(lab, cluster, namespace, caFile) {
  const list = async (kind) =>
    (await cluster.api(`/apis/monitoring.coreos.com/v1/namespaces/${namespace}/${kind}`)).items;
  const [monitor] = await list("servicemonitors");
  const groups = (await list("prometheusrules")).flatMap(({ spec }) => spec.groups);
  // Debian's Prometheus is built without the discovery of Kubernetes.
  const discovery = await listen(lab, async () =>
    (await cluster.pods(namespace))
      .filter(({ status }) => status.phase === "Running")
      .flatMap(({ metadata, spec, status }) => {
        const labels = {
          namespace,
          pod: metadata.name,
          __meta_kubernetes_pod_label_app_kubernetes_io_component:
            metadata.labels["app.kubernetes.io/component"],
        };
        const ports = spec.containers[0].ports ?? [];
        return { labels, targets: ports.map((port) => `${status.podIP}:${port.containerPort}`) };
      }),
  );
  const jobs = monitor.spec.endpoints.map((endpoint, index) => ({
    job_name: `weibel-${index}`,
    scheme: endpoint.scheme,
    metrics_path: endpoint.path,
    tls_config: { ca_file: caFile, server_name: endpoint.tlsConfig?.serverName },
    http_sd_configs: [{ url: discovery, refresh_interval: "1s" }],
    relabel_configs: (endpoint.relabelings ?? []).map(({ sourceLabels, ...rest }) => ({
      source_labels: sourceLabels,
      ...rest,
    })),
  }));
  const config = await lab.write("prometheus.json", {
    global: { scrape_interval: "5s", evaluation_interval: "5s" },
    rule_files: [await lab.write("rules.json", { groups })],
    scrape_configs: jobs,
  });
  const address = `127.0.0.1:${await freePort()}`;
  await lab.serve(
    "prometheus",
    [
      ...[`--config.file=${config}`, `--web.listen-address=${address}`],
      `--storage.tsdb.path=${lab.at("prometheus")}`,
    ],
    async () => (await fetch(`http://${address}/-/ready`)).ok,
  );

  async function get(path, parameters = {}) {
    const url = `http://${address}/api/v1/${path}?${new URLSearchParams(parameters)}`;
    const { data, error } = await (await fetch(url)).json();
    if (error) throw new Error(`${JSON.stringify(parameters)}: ${error}`);
    return data;
  }
  return {
    get,
    /** The series that have a number now. */
    query: async (query) =>
      (await get("query", { query })).result
        .map(({ metric, value }) => ({ ...metric, value: Number(value[1]) }))
        .filter(({ value }) => !Number.isNaN(value)),
  };
}

/** Takes spans over OTLP, and keeps each with its attributes under their names in TraceQL. */
export async function collectSpans(lab) {
  const spans = [];
  const scoped = (scope, { attributes = [] }) =>
    attributes.map(({ key, value }) => [`${scope}.${key}`, Object.values(value)[0]]);
  const url = await listen(lab, async (request) => {
    // A worker that is killed may leave its request unfinished.
    const { resourceSpans = [] } = await json(request).catch(() => ({}));
    for (const { resource, scopeSpans } of resourceSpans) {
      for (const span of scopeSpans.flatMap((scope) => scope.spans)) {
        const attributes = [...scoped("resource", resource), ...scoped("span", span)];
        const status = ["unset", "ok", "error"][span.status.code ?? 0];
        spans.push({ name: span.name, status, ...Object.fromEntries(attributes) });
      }
    }
    return {};
  });
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT: url, OTEL_EXPORTER_OTLP_PROTOCOL: "http/json" };
  return { spans, env };
}

/** Answers every request with the JSON that `answer` gives. Gives the URL. */
async function listen(lab, answer) {
  const server = createServer(async (request, response) => {
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify(await answer(request)));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  lab.onClose(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
