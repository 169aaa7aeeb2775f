import type { StatsFs } from "node:fs";
import { statfs } from "node:fs/promises";
import { dirname } from "node:path";
import {
  answersWithin,
  type Config,
  DAY,
  foldersOf,
  type Gateway,
  lookInto,
  type Metrics,
  OperatorError,
  type Readings,
  readAdapterReport,
  SECOND,
} from "@weibel/runtime";

/** Shorter than a scrape, so that a volume that hangs does not hide the others. */
const DISK_PATIENCE = 3 * SECOND;

/** The adapter and the volumes. One worker tells of them, and this one is never scaled to zero. */
export function measureSurroundings({ config, clock }: Gateway, metrics: Metrics): void {
  metrics.source("disk", (readings) => readDisks(config, readings));
  const { monitoring } = config.sedex;
  if (monitoring)
    metrics.source("adapter", (readings) => readAdapter(monitoring, clock.now(), readings));
}

async function readDisks(config: Config, readings: Readings): Promise<void> {
  const disks = new Map<string, StatsFs>();
  const answers = await Promise.all(
    Object.entries(foldersOf(config)).map(([key, folder]) => {
      const look = lookInto(folder, async () => disks.set(key, await statfs(folder)));
      return answersWithin(DISK_PATIENCE, look);
    }),
  );
  const gauge = (name: string, help: string, blocks: "bavail" | "blocks") =>
    readings.gauge(
      name,
      help,
      [...disks].map(([folder, disk]) => [{ folder }, disk[blocks] * disk.bsize]),
    );
  gauge("disk_free_bytes", "What Weibel may still write on a folder's volume", "bavail");
  gauge("disk_size_bytes", "The size of a folder's volume", "blocks");
  if (answers.includes(false)) throw new OperatorError("A volume does not tell its size.");
}

async function readAdapter(file: string, now: Date, readings: Readings): Promise<void> {
  const { checks, writtenAt, expiresAt } = await lookInto(dirname(file), () =>
    readAdapterReport(file),
  );
  if (checks.length === 0) throw new OperatorError(`${file} holds none of the adapter's checks.`);
  readings.gauge(
    "adapter_check_ok",
    "Whether the adapter's check of itself says OK",
    checks.map(({ check, isOk }) => [{ check }, Number(isOk)]),
  );
  readings.gauge(
    "adapter_report_age_seconds",
    "Since the adapter last wrote its monitoring file",
    Math.max(0, now.getTime() - writtenAt) / SECOND,
  );
  readings.gauge(
    "adapter_certificate_days",
    "Until the adapter's certificate expires",
    expiresAt && (expiresAt - now.getTime()) / DAY,
  );
}
