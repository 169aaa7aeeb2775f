import {
  type Book,
  booksOf,
  bundlesOfRun,
  type Db,
  findRun,
  type Group,
  hasWorkForBundles,
  insertRun,
  lastOutgoingId,
  lastScheduledDay,
  latestRuns,
  newId,
  outgoingGroups,
  outgoingLoads,
  type Run,
  waitingPartners,
} from "@weibel/ledger";
import { bookkeepersFor, idsOf } from "@weibel/operations";
import { latestRunDay, nextRunAfter, splitIntoBundles, textSchema } from "@weibel/rules";
import {
  currentOrNewTraceparent,
  errorCode,
  type Gateway,
  inSpan,
  isExplained,
} from "@weibel/runtime";
import { z } from "zod";
import { type Acting, booksFor } from "../books/books.js";

const count = z.number().int();
const bundle = {
  participantId: z.string().nullable(),
  recipientId: z.string().nullable(),
  messageType: z.string().nullable(),
  messages: count,
};

export const runSchema = z.object({
  id: z.string(),
  state: z.enum(["processing", "bundling", "done"]),
  scheduled: z.boolean(),
  requestedAt: z.string(),
  finishedAt: z.string().nullable(),
  processed: count,
  confirmed: count.nullable().describe("Decrees and stops. Null for a run of an earlier release"),
  declined: count.nullable(),
  waiting: count.describe(
    "Requests left for the business application, or until the register is filled",
  ),
  bundles: z.array(z.object({ ...bundle, packageId: z.string(), state: z.string() })),
  failures: z
    .array(
      z.object({
        ...bundle,
        error: z.string(),
        text: textSchema.optional().describe("`error`, fit to be translated"),
      }),
    )
    .describe("These wait for the next run. Without a messageType, they came from that partner"),
});

export const previewSchema = z.object({
  nextRunAt: z.string().nullable(),
  toProcess: z.array(
    z.object({ participantId: z.string(), senderId: z.string(), messages: count }),
  ),
  bundles: z
    .array(z.object({ ...bundle, test: z.boolean() }))
    .describe("Without the answers that the run will add"),
});

export type RunJson = z.output<typeof runSchema>;
export type Preview = z.output<typeof previewSchema>;

/** Starts a run, and gives its id. */
export function beginRun(
  { clock }: Gateway,
  tx: Db,
  run: Pick<Run, "participantId" | "scheduled">,
) {
  const id = newId();
  return inSpan("rp run", { attributes: { "weibel.run.id": id } }, async () => {
    await insertRun(tx, { ...run, id, requestedAt: clock.now() }, currentOrNewTraceparent());
    return id;
  });
}

/** Asks the workers for a run now, beside the schedule. */
export function requestRun(gateway: Gateway, { as }: Acting = {}): Promise<string> {
  bookkeepersFor(gateway.config, as);
  const run = { participantId: as ?? null, scheduled: false };
  return gateway.ledger.transaction((tx) => beginRun(gateway, tx, run));
}

/** None, if the run's participant has left the config since. */
export function booksOfRun({ config, ledger }: Gateway, { participantId }: Run): Promise<Book[]> {
  const ids = idsOf(config.participants).filter((id) => (participantId ?? id) === id);
  return booksOf(ledger.db, ids);
}

/** PostgreSQL's classes for bad data, a violated constraint and an exceeded limit. */
const REFUSED_DATA = /^(22|23|54)/;

/** Whether the messages themselves are at fault. What the ledger or the disk does passes. */
export function isLastingFailure(cause: unknown): boolean {
  const code = errorCode(cause);
  if (code) return REFUSED_DATA.test(code);
  return (
    isExplained(cause) || [TypeError, RangeError, z.ZodError].some((kind) => cause instanceof kind)
  );
}

export async function readRun(
  gateway: Gateway,
  id: string,
  acting: Acting = {},
): Promise<RunJson | undefined> {
  const run = z.guid().safeParse(id).success ? await findRun(gateway.ledger.db, id) : undefined;
  return run && runJson(gateway, run, acting);
}

/** Whether the run is over and its bundles are in the outbox. */
export async function isRunSent({ ledger }: Gateway, id: string): Promise<boolean> {
  return (
    (await findRun(ledger.db, id))?.state === "done" && !(await hasWorkForBundles(ledger.db, id))
  );
}

/** Newest first. */
export async function listRuns(
  gateway: Gateway,
  query: Acting & { limit?: number } = {},
): Promise<RunJson[]> {
  const ids = idsOf(bookkeepersFor(gateway.config, query.as));
  const runs = await latestRuns(gateway.ledger.db, ids, query.limit ?? 20);
  return Promise.all(runs.map((run) => runJson(gateway, run, query)));
}

async function runJson({ ledger }: Gateway, run: Run, { as }: Acting): Promise<RunJson> {
  const { id, state, scheduled, processed, confirmed, declined, waiting } = run;
  const isOurs = ({ participantId }: { participantId: string | null }) =>
    (as ?? participantId) === participantId;
  return {
    ...{ id, state, scheduled, processed, confirmed, declined, waiting },
    requestedAt: run.requestedAt.toISOString(),
    finishedAt: run.finishedAt?.toISOString() ?? null,
    bundles: (await bundlesOfRun(ledger.db, id)).filter(isOurs),
    failures: run.failures.filter(isOurs),
  };
}

/** When the schedule is next due: in the past if a run was missed, and never with no weekdays. */
export async function nextRunAt({ config, ledger, clock }: Gateway): Promise<Date | undefined> {
  const lastDay = (await lastScheduledDay(ledger.db)) ?? latestRunDay(config.rp.batch, clock.now());
  return lastDay === undefined ? undefined : nextRunAfter(config.rp.batch, lastDay);
}

/** How a group's messages up to `through` divide into zips. */
export async function planBundles(
  { config }: Gateway,
  db: Db,
  book: Book,
  group: Group,
  through: string,
) {
  const { maxMessages: messages, maxSize: bytes } = config.rp.batch;
  const all = await outgoingLoads(db, book, group, through, "one for all");
  // Sorting by person takes long, and is needed only where a zip ends.
  const fits = all.every((load) => load.messages <= messages && load.bytes <= bytes);
  const loads = fits ? all : await outgoingLoads(db, book, group, through, "one for each person");
  return splitIntoBundles(loads, { messages, bytes });
}

/** What a run would find now. */
export async function previewBatch(gateway: Gateway, acting: Acting = {}): Promise<Preview> {
  const { db } = gateway.ledger;
  const through = await lastOutgoingId(db);
  const nextRun = await nextRunAt(gateway);
  const preview: Preview = {
    nextRunAt: nextRun?.toISOString() ?? null,
    toProcess: [],
    bundles: [],
  };
  for (const book of await booksFor(gateway, acting)) {
    const { participantId, test } = book;
    for (const { partnerId, count: messages } of await waitingPartners(db, book)) {
      preview.toProcess.push({ participantId, senderId: partnerId, messages });
    }
    for (const group of await outgoingGroups(db, book, through)) {
      const { partnerId: recipientId, messageType } = group;
      for (const { messages } of await planBundles(gateway, db, book, group, through)) {
        preview.bundles.push({ participantId, recipientId, messageType, messages, test });
      }
    }
  }
  return preview;
}
