import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { succeedsWithin } from "./timeout.js";

type Labels = Record<string, string>;

/** Takes the values of one scrape. Labels are ids and codes, never anything that a sender wrote. */
export interface Readings {
  gauge(name: string, help: string, values: number | [Labels, number][] | undefined): void;
  /** Values with the same labels are added up. */
  counter(name: string, help: string, values: [Labels, number][]): void;
}

const READING_TIME = 5000;

/** What one process shows on /metrics. Every name gets the prefix `weibel_`. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #sources = new Map<string, (readings: Readings) => Promise<void>>();

  /** Gives the function that records one duration. */
  histogram(name: string, help: string, buckets: number[], labelNames: string[] = []) {
    const registers = [this.#registry];
    const histogram = new Histogram({
      name: `weibel_${name}`,
      help,
      buckets,
      labelNames,
      registers,
    });
    return (seconds: number, labels: Labels = {}) => histogram.observe(labels, seconds);
  }

  /** `read` runs at each scrape. If it fails, its metrics are absent and never stale. */
  source(name: string, read: (readings: Readings) => Promise<void>): void {
    this.#sources.set(name, read);
  }

  async render(): Promise<{ contentType: string; text: string }> {
    const scrape = new Registry();
    const readings = readingsInto(scrape);
    const sources = [...this.#sources].map(async ([source, read]): Promise<[Labels, number]> => {
      return [{ source }, Number(await succeedsWithin(READING_TIME, read(readings)))];
    });
    readings.gauge("source_up", "Whether a source could be read", await Promise.all(sources));
    const merged = Registry.merge([scrape, this.#registry, processMetrics()]);
    return { contentType: merged.contentType, text: await merged.metrics() };
  }
}

function readingsInto(registry: Registry): Readings {
  const options = (name: string, help: string, values: [Labels, number][]) => ({
    name: `weibel_${name}`,
    help,
    labelNames: Object.keys(values[0]?.[0] ?? { none: "" }),
    registers: [registry],
  });
  return {
    gauge(name, help, given = []) {
      const values: [Labels, number][] = typeof given === "number" ? [[{}, given]] : given;
      const gauge = new Gauge(options(name, help, values));
      for (const [labels, value] of values) gauge.set(labels, value);
    },
    counter(name, help, values) {
      const counter = new Counter(options(name, help, values));
      for (const [labels, value] of values) counter.inc(labels, value);
    },
  };
}

let ofProcess: Registry | undefined;

/** Memory, CPU and event loop. Their collectors cannot be stopped, so a process has one set. */
function processMetrics(): Registry {
  if (ofProcess) return ofProcess;
  ofProcess = new Registry();
  collectDefaultMetrics({ register: ofProcess, prefix: "weibel_" });
  // Prometheus keeps the ending _total for counters.
  for (const kind of ["handles", "requests", "resources"]) {
    ofProcess.removeSingleMetric(`weibel_nodejs_active_${kind}_total`);
  }
  return ofProcess;
}
