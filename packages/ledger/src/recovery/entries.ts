import { z } from "zod";

// What the logbook notes: each step that cannot be taken back, with what a ledger that has forgotten
// it needs in order to learn it again. Entries hold ids and hashes, and never a name or content.

const text = z.string();
const count = z.number().int();

/** Noted before the rename, and once more, as done, before the staging folder is cleared. */
const handOver = { id: text, staging: text, isDone: z.boolean() };

export const entrySchema = z.discriminatedUnion("kind", [
  /** A pair or a receipt is about to leave the adapter's folder. */
  z.object({ kind: z.literal("taken"), archiveKey: text, marks: z.array(text) }),
  z.object({
    kind: z.literal("delivery"),
    ...handOver,
    participantId: text,
    archiveKey: text.nullable(),
  }),
  z.object({
    kind: z.literal("queued"),
    ...{ id: text, participantId: text, partnerId: text, messageType: text, test: z.boolean() },
    ...{ answers: text.nullable(), dataFile: text, size: count, sha256: text },
    createdAt: z.coerce.date(),
    keys: z.array(z.object({ key: text, digest: text, messageId: text })),
    /** It comes from the premium-reduction books, whose counters for this partner these are. */
    isBooked: z.boolean(),
    counters: z.array(z.object({ role: text, name: text, last: text })),
    /** The received form that it forwards. */
    form: z.object({ archiveKey: text, senderId: text, messageId: text }).nullable(),
  }),
  z.object({
    kind: z.literal("envelope"),
    ...handOver,
    packageId: text,
    attempt: count,
    attemptsLeft: count,
  }),
  /** A person or a program is about to be told that it is done. */
  z.object({ kind: z.literal("action"), action: text }),
]);

export type Entry = z.output<typeof entrySchema>;
export type EntryOf<Kind extends Entry["kind"]> = Extract<Entry, { kind: Kind }>;

export const logbookLineSchema = z.object({
  position: count,
  at: z.coerce.date(),
  entry: entrySchema,
});

export type LogbookLine = z.output<typeof logbookLineSchema>;
