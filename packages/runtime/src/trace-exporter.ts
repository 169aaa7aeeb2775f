import type { SpanExporter } from "@opentelemetry/sdk-trace-node";
import { putSecretInEnvironment } from "./config/secrets.js";
import { describeError } from "./errors.js";
import type { Logger } from "./logger.js";

const setting = (name: string) => process.env[`OTEL_${name}`]?.trim().toLowerCase();
const otlpSetting = (name: string) =>
  setting(`EXPORTER_OTLP_TRACES_${name}`) || setting(`EXPORTER_OTLP_${name}`);

export function isCollectorNamed(): boolean {
  const isOff = setting("SDK_DISABLED") === "true" || setting("TRACES_EXPORTER") === "none";
  return Boolean(otlpSetting("ENDPOINT")) && !isOff;
}

/** Gives nothing for settings that cannot be followed: mail must move without traces too. */
export async function createExporter(log: Logger | undefined): Promise<SpanExporter | undefined> {
  if (!isCollectorNamed()) return undefined;
  const refuse = (advice: string) => void log?.warn(`No traces are exported. ${advice}`);
  const protocol = otlpSetting("PROTOCOL") || "http/protobuf";
  if (protocol !== "http/protobuf" && protocol !== "http/json") {
    return refuse(
      "Set OTEL_EXPORTER_OTLP_PROTOCOL to http/protobuf, and the endpoint to the collector's HTTP port, usually 4318.",
    );
  }
  const endpoint = otlpSetting("ENDPOINT") ?? "";
  if (!/^https?:\/\//.test(endpoint) || !URL.canParse(endpoint))
    return refuse("OTEL_EXPORTER_OTLP_ENDPOINT must look like http://collector:4318.");
  putSecretInEnvironment("OTEL_EXPORTER_OTLP_HEADERS");
  putSecretInEnvironment("OTEL_EXPORTER_OTLP_TRACES_HEADERS");
  const { OTLPTraceExporter } = await (protocol === "http/json"
    ? import("@opentelemetry/exporter-trace-otlp-http")
    : import("@opentelemetry/exporter-trace-otlp-proto"));
  return reportingFailures(new OTLPTraceExporter(), log);
}

/** The SDK drops spans in silence. An outage is one line, and its end another. */
function reportingFailures(exporter: SpanExporter, log: Logger | undefined): SpanExporter {
  let lastError: string | undefined;
  return {
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        const error = result.error && describeRefusal(result.error);
        if (error && error !== lastError) log?.warn({ error }, "the collector takes no traces");
        if (lastError && !error) log?.info("the collector takes traces again");
        lastError = error;
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
}

function describeRefusal(error: Error): string {
  if (!("code" in error) || error.code === undefined) return error.message;
  return typeof error.code === "number" ? `HTTP ${error.code}` : describeError(error);
}
