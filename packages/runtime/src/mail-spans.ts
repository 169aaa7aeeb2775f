import { type Db, type Package, tracedMessages, traceparentsOfMessages } from "@weibel/ledger";
import { HOPEFUL_CODES, hasErrors, meaningOfReceipt } from "@weibel/rules";
import {
  addSpanEvent,
  annotate,
  inSpan,
  isExported,
  linkTo,
  markFailed,
  type SpanOptions,
} from "./tracing.js";

// What spans say about mail, in the words of OpenTelemetry's "Semantic conventions for messaging
// spans". They hold ids, types and codes, and nothing about a person.

/** The steps at which mail comes from the adapter or goes to it, each with its type of operation. */
const SEDEX_STEPS = {
  "receive inbox": "receive",
  "receive receipts": "receive",
  "queue outbox": "create",
  "forward outbox": "create",
  "send outbox": "send",
} as const;

export function inSedexSpan<T>(
  step: keyof typeof SEDEX_STEPS,
  { parent, envelopeId }: Pick<SpanOptions, "parent"> & { envelopeId?: string | undefined },
  work: () => Promise<T>,
): Promise<T> {
  const [operation, folder] = step.split(" ");
  const type = SEDEX_STEPS[step];
  const attributes = {
    "messaging.system": "sedex",
    "messaging.operation.name": operation,
    "messaging.operation.type": type,
    "messaging.destination.name": folder,
    "messaging.message.id": envelopeId,
  };
  const kind = type === "receive" ? "CONSUMER" : "PRODUCER";
  return inSpan(step, { parent, kind, attributes }, work);
}

type Described = Pick<Package, "id" | "participantId" | "partnerId" | "messageType"> & {
  state?: Package["state"] | undefined;
};

export function describePackage(record: Described): void {
  annotate({
    "weibel.package.id": record.id,
    "weibel.package.state": record.state,
    "weibel.message.type": record.messageType ?? undefined,
    "weibel.partner.id": record.partnerId ?? undefined,
    "weibel.participant.id": record.participantId ?? undefined,
  });
}

export function markIfQuarantined({ state, findings }: Pick<Package, "state" | "findings">): void {
  if (state !== "quarantined") return;
  const rules = new Set(findings.filter((one) => hasErrors([one])).map(({ rule }) => rule));
  markFailed("quarantined", `Quarantined for ${[...rules].join(", ")}`);
}

export function describeReceipt(code: string): void {
  annotate({ "weibel.receipt.code": code });
  if (!HOPEFUL_CODES.includes(code))
    markFailed(code, `Receipt ${code}: ${meaningOfReceipt(code).text}`);
}

/** A span keeps 128 events and as many links, and a bundle may hold 60,000 messages. */
const MOST_MESSAGES = 100;

/** A sender may write anything where an id belongs. */
const ifLike = (pattern: RegExp, text: string | null) =>
  text && pattern.test(text) ? text : undefined;

/** Names a package's messages, links them to what they answer, and fails the span if one is rejected. */
export function describeMessages(db: Db, packageId: string): Promise<void> {
  return lookUpForSpan(async () => {
    const messages = await tracedMessages(db, { packageId, limit: MOST_MESSAGES });
    for (const { messageId, subMessageType, state, rules, requestTraceparent } of messages) {
      const attributes = {
        "weibel.message.id": ifLike(/^[a-zA-Z0-9-]{1,36}$/, messageId),
        "weibel.message.subtype": ifLike(/^\d{1,6}$/, subMessageType),
        "weibel.message.state": state,
        "weibel.message.rules": rules.join(", ") || undefined,
      };
      if (messages.length === 1) annotate(attributes);
      else addSpanEvent("message", attributes);
      linkTo(requestTraceparent);
    }
    const rejected = messages.filter(({ isOpenRejection }) => isOpenRejection);
    const rules = new Set(rejected.flatMap((message) => message.rules));
    if (rejected.length > 0) markFailed("rejected", `Rejected with ${[...rules].join(", ")}`);
  });
}

/** Links the active span to the packages in which these messages came. */
export function linkToMessages(db: Db, messages: readonly { messageRow: string }[]): Promise<void> {
  return lookUpForSpan(async () => {
    const rows = messages.map(({ messageRow }) => messageRow);
    for (const traceparent of await traceparentsOfMessages(db, rows)) linkTo(traceparent);
  });
}

/** Asks the ledger only for a span that someone will see, and never fails the work over it. */
export async function lookUpForSpan(lookUp: () => Promise<void>): Promise<void> {
  if (isExported()) await lookUp().catch(() => {});
}
