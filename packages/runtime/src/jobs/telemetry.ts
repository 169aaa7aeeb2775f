import {
  type Db,
  findDelivery,
  findPackage,
  findRun,
  RUN_SUBJECT,
  type Work,
} from "@weibel/ledger";
import {
  describeMessages,
  describePackage,
  lookUpForSpan,
  markIfQuarantined,
} from "../mail-spans.js";
import { annotate, inSpan, markFailed } from "../tracing.js";

/** One attempt at a piece of work, in the trace that caused it. The ledger tells how it has ended. */
export function inJobSpan(db: Db, work: Work, run: () => Promise<void>): Promise<void> {
  const { queue, subject, failures, traceparent: parent } = work;
  const attributes = {
    "messaging.system": "bullmq",
    "messaging.operation.name": "process",
    "messaging.operation.type": "process",
    "messaging.destination.name": queue,
    "weibel.work.subject": subject,
    "weibel.work.attempt": failures + 1,
  };
  return inSpan(`process ${queue}`, { parent, kind: "CONSUMER", attributes }, () =>
    run().finally(() => lookUpForSpan(() => describeSubject(db, work))),
  );
}

async function describeSubject(db: Db, { queue, subject }: Work): Promise<void> {
  if (subject.startsWith(RUN_SUBJECT)) return describeRun(db, subject.slice(RUN_SUBJECT.length));
  if (queue === "batch-rp-daily") return describeRun(db, subject);
  const delivery = queue === "deliver" ? await findDelivery(db, subject) : undefined;
  annotate({ "weibel.delivery.folder": delivery?.folder });
  const record = await findPackage(db, delivery ? delivery.packageId : subject);
  if (!record) return;
  describePackage(record);
  if (queue === "validate" && record.direction === "in") {
    await describeMessages(db, record.id);
    markIfQuarantined(record);
  }
  if (queue === "dispatch" && record.state === "failed")
    markFailed("sending-failed", "The sending has failed, and waits for a person");
}

async function describeRun(db: Db, id: string): Promise<void> {
  annotate({ "weibel.run.id": id });
  const failures = (await findRun(db, id))?.failures ?? [];
  const partners = new Set(failures.map(({ recipientId }) => recipientId));
  if (partners.size > 0)
    markFailed("run-incomplete", `Messages wait for the next run: ${[...partners].join(", ")}`);
}

/** For a log line about work whose span has ended. */
export function traceOf(work: Work | undefined): { trace_id?: string | undefined } {
  return { trace_id: work?.traceparent?.split("-")[1] };
}
