import {
  countAttention,
  countDueWebhookCalls,
  countForgotten,
  type Db,
  hasOpenDoubts,
  lastArrival,
  QUEUES,
  summariseWork,
  tally,
} from "@weibel/ledger";
import { catalogue, rules } from "@weibel/rules";
import type { Readings } from "./metrics.js";

type Count = [labels: Record<string, string>, count: number];

const STATES = [
  { direction: "in", state: "accepted" },
  { direction: "in", state: "duplicate" },
  { direction: "in", state: "rejected" },
  { direction: "out", state: "outgoing" },
];

const TYPES = [...new Set(catalogue.map(({ messageType }) => messageType))];

/** Every process shows these alike, so they are there while any one worker runs. */
export async function readLedgerMetrics(db: Db, readings: Readings): Promise<void> {
  await readWork(db, readings);
  await readMessages(db, readings);
  const packages = await tally(db, "package", ["direction", "state"]);
  readings.gauge(
    "packages",
    "Packages by their present state",
    packages.map(({ count, ...labels }) => [labels, count]),
  );
  const findings = await tally(db, "finding", ["label"]);
  readings.counter("findings_total", "Messages and packages that broke a rule", [
    ...Object.keys(rules).map((rule): Count => [{ rule }, 0]),
    ...findings.map(({ label: rule, count }): Count => [{ rule }, count]),
  ]);
  const wentBack = (await countForgotten(db)) > 0 || (await hasOpenDoubts(db));
  readings.gauge(
    "ledger_went_back",
    "1 until a ledger that has gone back is settled",
    Number(wentBack),
  );
  readings.gauge(
    "attention",
    "What waits for a person",
    (await countAttention(db)).map(({ kind, count }) => [{ kind }, count]),
  );
  const arrival = await lastArrival(db);
  readings.gauge(
    "last_arrival_timestamp_seconds",
    "When the newest package was taken from the inbox",
    arrival && arrival.getTime() / 1000,
  );
}

/** To Prometheus, a counter that falls has begun anew, and one that appears has not risen. */
async function readMessages(db: Db, readings: Readings): Promise<void> {
  const counts = [
    ...STATES.flatMap((one) => TYPES.map((messageType) => ({ ...one, messageType, count: 0 }))),
    ...(await tally(db, ["message", "message-left"], ["direction", "state", "messageType"])),
  ];
  readings.counter(
    "messages_total",
    "Messages that have come into a state, by type",
    counts.map(({ direction, state, messageType: type, count }) => [
      { direction, state, type },
      count,
    ]),
  );
  readings.counter(
    "traffic_total",
    "Messages that have come into a state",
    counts.map(({ direction, state, count }) => [{ direction, state }, count]),
  );
}

async function readWork(db: Db, readings: Readings): Promise<void> {
  const summary = await summariseWork(db);
  // Counted as the deliver worker's, so that an autoscaler keeps it running for them.
  const calls = await countDueWebhookCalls(db);
  const idle = { count: 0, failing: 0, oldestSeconds: 0 };
  const queues = QUEUES.map((queue) => ({
    ...idle,
    ...summary.find((row) => row.queue === queue),
    queue,
  }));
  readings.gauge(
    "work_waiting",
    "Unfinished work in the ledger",
    queues.map(({ queue, count }) => [{ queue }, count + (queue === "deliver" ? calls : 0)]),
  );
  readings.gauge(
    "work_failing",
    "Unfinished work that has failed at least once",
    queues.map(({ queue, failing }) => [{ queue }, failing]),
  );
  readings.gauge(
    "work_oldest_age_seconds",
    "Age of the oldest unfinished work",
    queues.map(({ queue, oldestSeconds }) => [{ queue }, oldestSeconds]),
  );
}
