import { z } from "zod";

// Every kind of event in the history, with what it tells. The history is never pruned, so details
// are ids, codes and dates, and never personal data. Both the compiler's types and /openapi.json
// follow from this table, so no event can be recorded without being described.

const text = z.string();
const maybe = text.optional();
const known = text.nullable();
const count = text.describe("A whole number");
const rules = z.array(text).optional().describe("The ids of the rules that fired");

/** The events `subject.change`, which all have the same details. */
function kind<Subject extends string, Change extends string, Shape extends z.ZodRawShape>(
  subject: Subject,
  changes: Change[],
  summary: string,
  detail: Shape,
) {
  const types = changes.map((change) => `${subject}.${change}` as const);
  return { types, summary, detail: z.object(detail) };
}

const packageMoved = kind(
  "package",
  // biome-ignore format: a list
  ["received", "checked", "delivered", "duplicate", "quarantined", "dismissed",
   "queued", "sent", "arrived", "failed", "pruned", "reopened"],
  "A package has reached this state, or its dismissal was undone",
  {
    rules,
    duplicateOf: maybe,
    deliveryId: maybe,
    envelopeId: maybe,
    attempt: count.optional(),
    reason: maybe,
    accepted: count.optional().describe("How many of its messages the check has accepted"),
    duplicate: count.optional(),
    rejected: count.optional(),
  },
);

const rejectionResolved = kind(
  "message",
  [
    "reprocessing",
    "reprocessed",
    "still-rejected",
    "dismissed",
    "released",
    "forwarded",
    "superseded",
    "reopened",
  ],
  "Something was done about a rejected message",
  { rules },
);

const deadlineChanged = kind(
  "deadline",
  ["near", "overdue", "cleared", "lapsed", "reopened", "suspended"],
  "The deadline for an answer has changed",
  { direction: text, partnerId: text, messageId: text, dueDate: known },
);

const bookEvents = [
  kind(
    "rp",
    ["decree-confirmed", "decree-rejected", "stop-confirmed", "stop-rejected", "out-of-sequence"],
    "A numbered request was processed",
    { senderId: text, messageId: text, number: text, reason: maybe },
  ),
  kind("rp", ["query-answered"], "A query was answered from the register", {
    senderId: text,
    messageId: text,
    contracts: count,
  }),
  deadlineChanged,
];

export const EVENT_KINDS = [
  packageMoved,
  kind("message", ["accepted", "outgoing"], "A message was recorded", { rules }),
  kind(
    "message",
    ["duplicate"],
    "A message has come again. In premium reduction, tell its sender",
    {
      rules,
      senderId: maybe,
      messageId: known.optional(),
    },
  ),
  kind("message", ["rejected"], "A message has come, and is withheld", {
    rules,
    senderId: text,
    messageId: known,
    messageRef: text,
  }),
  rejectionResolved,
  kind("message", ["reported"], "A partner has sent an event report on a message of ours", {
    verdict: z.enum(["positive", "negative"]),
    codes: z.array(text),
    reportRef: text.describe("The ledger's id of the report"),
  }),
  kind("case", ["opened", "closed"], "A business case has changed its state", {
    caseId: text,
    step: text,
  }),
  kind("form", ["held"], "An eForm waits for a person", {
    rules,
    messageId: known,
    reason: text,
    belongsAt: maybe,
    to: maybe.describe("Where it was to go, if its forwarding has come to nothing"),
  }),
  kind("form", ["forwarded"], "An eForm was forwarded to another office", {
    rules,
    messageId: known,
    to: text,
    newMessageId: text,
  }),
  kind("form", ["released"], "A held eForm is delivered after all", {}),
  kind("form", ["signature-awaited", "signature-arrived"], "A signature sheet was marked", {}),
  kind("receipt", ["received", "unmatched"], "The adapter has written a receipt", {
    envelopeId: text,
    recipientId: text,
    statusCode: text,
  }),
  kind(
    "sending",
    ["to-be-repeated", "failed", "expiring", "arrived-after-all"],
    "A receipt says that a sending is in trouble, or no longer is",
    { recipientId: known, statusCode: text, meaning: text },
  ),
  kind("sending", ["no-receipt"], "The receipt for a sending is overdue", {
    recipientId: known,
    envelopeId: text,
  }),
  kind(
    "webhook",
    ["called", "failed", "queued", "dismissed", "reopened"],
    "A webhook call has changed",
    {
      deliveryId: text,
      error: maybe,
    },
  ),
  kind(
    "line",
    [
      "taken",
      "handed-over",
      "given-back",
      "reminded",
      "retried",
      "dismissed",
      "released",
      "reopened",
    ],
    "A person has done something with a line of the work list",
    {
      line: text.describe("Stands for the line"),
      holder: maybe.describe("Who has it now"),
      noteId: maybe,
    },
  ),
  kind("rp", ["processing-failed"], "One partner's messages wait for the next run", {
    runId: text,
    senderId: text,
    messages: count,
    error: text,
  }),
  kind("rp", ["bundle-failed"], "The messages for one partner wait for the next run", {
    runId: text,
    recipientId: text,
    messageType: known,
    messages: count,
    error: text,
  }),
  ...bookEvents,
];

type EventOf<K> = K extends { types: (infer Type)[]; detail: infer Detail }
  ? { type: Type; detail?: z.output<Detail> }
  : never;
type ChangeOf<Type> = Type extends `${string}.${infer Change}` ? Change : never;

export type EventKind = EventOf<(typeof EVENT_KINDS)[number]>;
export type EventType = EventKind["type"];
export type BookEventKind = EventOf<(typeof bookEvents)[number]>;
export type PackageDetail = z.output<typeof packageMoved.detail>;
export type LineChange = ChangeOf<Extract<EventType, `line.${string}`>>;
export type Resolving = ChangeOf<(typeof rejectionResolved.types)[number]>;
export type DeadlineChange = ChangeOf<(typeof deadlineChanged.types)[number]>;
