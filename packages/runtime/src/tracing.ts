import { randomBytes } from "node:crypto";
import {
  type Attributes,
  type Context,
  context,
  isSpanContextValid,
  propagation,
  ROOT_CONTEXT,
  type Span,
  type SpanContext,
  SpanKind,
  SpanStatusCode,
  trace,
} from "@opentelemetry/api";
import { describeError, errorCode } from "./errors.js";
import type { Logger } from "./logger.js";
import { createExporter } from "./trace-exporter.js";
import { VERSION } from "./version.js";

// Whoever records work stores the `traceparent` with it, and whoever does the work continues from
// there. So a trace has a span for each step of its package, and none for the queues in between.

let hasExporter = false;

/** Always makes spans, so that logs have trace ids; exports them if an OTLP endpoint is set. */
export async function startTracing(serviceName: string, log?: Logger) {
  const { BatchSpanProcessor, NodeTracerProvider } = await import("@opentelemetry/sdk-trace-node");
  const resources = await import("@opentelemetry/resources");
  const exporter = await createExporter(log);
  hasExporter = exporter !== undefined;
  const provider = new NodeTracerProvider({
    resource: resources
      .defaultResource()
      .merge(
        resources.resourceFromAttributes({
          "service.name": serviceName,
          "service.version": VERSION,
        }),
      )
      .merge(resources.detectResources({ detectors: [resources.envDetector] })),
    spanProcessors: exporter ? [new BatchSpanProcessor(exporter)] : [],
  });
  provider.register();
  // A collector that is away must not spoil a clean stop.
  return (): Promise<void> => provider.shutdown().catch(() => {});
}

/** Whether anyone will see the active span, so that it is worth a query. */
export function isExported(): boolean {
  return hasExporter && trace.getActiveSpan()?.isRecording() === true;
}

export interface SpanOptions {
  /**
   * A stored W3C traceparent; `null` begins a new trace. By default, the active span. An active
   * span that is not the parent is linked with the new one, both ways.
   */
  parent?: string | null | undefined;
  kind?: keyof typeof SpanKind;
  attributes?: Attributes;
}

/** For a span that no single call encloses. End it yourself. */
export function startSpan(name: string, { parent, kind = "INTERNAL", attributes }: SpanOptions) {
  const within = parent === undefined ? context.active() : contextOf(parent);
  const span = trace
    .getTracer("weibel")
    .startSpan(name, { kind: SpanKind[kind], attributes }, within);
  const enter = <T>(work: () => T) => context.with(trace.setSpan(within, span), work);
  return { span, enter };
}

export function inSpan<T>(name: string, options: SpanOptions, work: () => Promise<T>): Promise<T> {
  const { span, enter } = startSpan(name, options);
  const cause = trace.getActiveSpan();
  if (cause) {
    link(span, cause.spanContext());
    link(cause, span.spanContext());
  }
  return enter(async () => {
    try {
      return await work();
    } catch (error) {
      const type = errorCode(error) ?? (error instanceof Error ? error.name : "_OTHER");
      markFailed(type, describeError(error));
      throw error;
    } finally {
      span.end();
    }
  });
}

export function annotate(attributes: Attributes): void {
  trace.getActiveSpan()?.setAttributes(attributes);
}

export function addSpanEvent(name: string, attributes: Attributes): void {
  // Unlike a span, an event would export an attribute that has no value.
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  trace.getActiveSpan()?.addEvent(name, Object.fromEntries(given));
}

/** Sets the error status. `type` is one of few values, and `message` holds only ids and codes. */
export function markFailed(type: string, message?: string): void {
  const span = trace.getActiveSpan();
  span?.setAttribute("error.type", type).setStatus({ code: SpanStatusCode.ERROR, message });
}

/** Lets a reader get from the active span to another trace. */
export function linkTo(traceparent: string | null): void {
  const span = trace.getActiveSpan();
  if (span) link(span, trace.getSpanContext(contextOf(traceparent)));
}

const linked = new WeakMap<Span, Set<string>>();

/** A span gets one link to each other trace. */
function link(span: Span, to: SpanContext | undefined): void {
  if (!span.isRecording() || !to || !isSpanContextValid(to)) return;
  const traces = linked.get(span) ?? new Set([span.spanContext().traceId]);
  if (!traces.has(to.traceId)) span.addLink({ context: to });
  linked.set(span, traces.add(to.traceId));
}

function contextOf(traceparent: string | null): Context {
  return propagation.extract(ROOT_CONTEXT, traceparent ? { traceparent } : {});
}

/** Stored with work, so that whoever does it continues this trace. */
export function currentTraceparent(): string | null {
  const carrier: Record<string, string> = {};
  propagation.inject(context.active(), carrier);
  return carrier.traceparent ?? null;
}

/** For what a command begins that makes no spans itself, so that the workers' spans stay together. */
export function currentOrNewTraceparent(): string {
  const hex = (bytes: number) => randomBytes(bytes).toString("hex");
  return currentTraceparent() ?? `00-${hex(16)}-${hex(8)}-01`;
}
