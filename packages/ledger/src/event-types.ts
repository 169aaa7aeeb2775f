import type { PackageState } from "./packages.js";

// Every kind of event in the history, with what it tells. The history is never pruned, so details
// are ids, codes and dates, and never personal data.

type Id = string | null;
type Rules = { rules?: string[] | undefined };

interface Kind<Type extends string, Detail> {
  type: Type;
  detail?: Detail;
}

export type PackageDetail = Rules & {
  duplicateOf?: string | undefined;
  deliveryId?: string;
  envelopeId?: string;
  attempt?: string;
  reason?: string;
  /** How many of its messages the check has counted. */
  accepted?: string;
  duplicate?: string;
  rejected?: string;
};

export type Resolving =
  "reprocessing" | "reprocessed" | "still-rejected" | "dismissed" | "released" | "forwarded";

export type DeadlineChange = "near" | "overdue" | "cleared" | "lapsed" | "reopened" | "suspended";

export type BookEventKind =
  | Kind<
      `rp.${"decree" | "stop"}-${"confirmed" | "rejected"}` | "rp.out-of-sequence",
      { senderId: string; messageId: string; number: string; reason?: string | undefined }
    >
  | Kind<"rp.query-answered", { senderId: string; messageId: string; contracts: string }>
  | Kind<
      `deadline.${DeadlineChange}`,
      { direction: string; partnerId: string; messageId: string; dueDate: Id }
    >;

export type EventKind =
  | Kind<`package.${PackageState | "pruned"}`, PackageDetail>
  | Kind<`message.${"accepted" | "duplicate" | "outgoing" | Resolving}`, Rules>
  | Kind<"message.rejected", Rules & { senderId: string; messageId: Id; messageRef: string }>
  | Kind<
      "message.reported",
      { verdict: "positive" | "negative"; codes: string[]; reportRef: string }
    >
  | Kind<`case.${"opened" | "closed"}`, { caseId: string; step: string }>
  | Kind<"form.held", Rules & { messageId: Id; reason: string; belongsAt?: string | undefined }>
  | Kind<"form.forwarded", Rules & { messageId: Id; to: string; newMessageId: string }>
  | Kind<"form.released" | `form.signature-${"awaited" | "arrived"}`, never>
  | Kind<
      `receipt.${"received" | "unmatched"}`,
      { envelopeId: string; recipientId: string; statusCode: string }
    >
  | Kind<
      `sending.${"to-be-repeated" | "failed" | "expiring" | "arrived-after-all"}`,
      { recipientId: Id; statusCode: string; meaning: string }
    >
  | Kind<"sending.no-receipt", { recipientId: Id; envelopeId: string }>
  | Kind<
      `webhook.${"called" | "failed" | "queued" | "dismissed"}`,
      { deliveryId: string; error?: string | undefined }
    >
  | Kind<
      "rp.processing-failed",
      { runId: string; senderId: string; messages: string; error: string }
    >
  | Kind<
      "rp.bundle-failed",
      { runId: string; recipientId: string; messageType: Id; messages: string; error: string }
    >
  | BookEventKind;

export type EventType = EventKind["type"];
