import type { Finding, RequestKind, RpKind, TakenOverBilling } from "@weibel/rules";
import type { Generated, JSONColumnType } from "kysely";

/** Entries, the register and statement records are reached through their own functions alone. */
export interface RpTables {
  rpBook: BookTable;
  rpJournal: JournalTable;
  rpInbox: InboxTable;
  rpOutgoing: OutgoingTable;
  rpDeadline: DeadlineTable;
  rpReaction: ReactionTable;
  rpRun: RunTable;
  rpBundle: BundleTable;
  rpStatement: StatementTable;
}

export type RpRole = "rp-agency" | "insurer";

/** All premium-reduction state of one participant in one role. Test deliveries have their own. */
export interface BookTable {
  id: Generated<number>;
  participantId: string;
  role: RpRole;
  test: boolean;
  /** The sedex ids that we had before. Mail to them still belongs in this book. */
  formerIds: Generated<string[]>;
}

export interface DeadlineTable {
  /** The request, theirs or ours. */
  messageRow: string;
  bookId: number;
  direction: "owed" | "awaited";
  partnerId: string;
  kind: RequestKind;
  messageId: string;
  /** Our bundle: with the answer that is owed, or with the request whose answer is awaited. */
  packageId: string | null;
  /** Absent while our request has not left, or cannot arrive. */
  dueDate: string | null;
  /** `answered`: ours has been sent. The row stays until sedex confirms that it arrived. */
  state: Generated<"open" | "warned" | "overdue" | "answered">;
}

/** An accepted message that has not been processed yet. */
export interface InboxTable {
  messageRow: string;
  bookId: number;
  partnerId: string;
  /** Numbers compare within a stream: 0 is the agency's sequence, 1 the insurer's, 2 has none. */
  stream: number;
  /** See `Partners.eraOf`. */
  era: string;
  number: string;
  kind: RpKind;
  /** For an answer, the person of our request. */
  vn: string | null;
  /** The last run that has left it for a person. */
  passedOverIn: string | null;
}

export const JOURNAL_KINDS = [
  "import-decrees",
  "replace",
  "stop",
  "import-insured",
  "take-over",
  "take-over-billed",
  "withdraw",
  "given-up",
  "unlink",
  "successor",
  "numbers-reset",
  "new-id",
  "query",
  "annul",
] as const;

/** An import or a correction. What it added or voided names it. */
export interface JournalTable {
  id: Generated<number>;
  bookId: number;
  kind: (typeof JOURNAL_KINDS)[number];
  at: Date;
  day: string;
  reason: string | null;
  /** How many entries, people or records it has touched. */
  changes: Generated<number>;
  withdrawnBy: number | null;
  fileName: string | null;
}

/** A message that waits for the next batch. It gets its header there. */
export interface OutgoingTable {
  id: Generated<string>;
  bookId: number;
  partnerId: string;
  messageType: string;
  kind: RpKind;
  vn: string;
  number: string;
  messageId: string;
  /** The request that it answers. */
  requestRow: string | null;
  referenceMessageId: string | null;
  content: JSONColumnType<object>;
}

export const REACTION_KINDS = [
  "decree-rejected",
  "stop-rejected",
  "mutation",
  "unmatched-answer",
  "cover-ends",
  "not-sent",
  "premium-unknown",
  "canton-unknown",
] as const;

/** Something that a person must look at. Most is what an insurer has told an agency (§3.3.1, §3.5.1). */
export interface ReactionTable {
  id: Generated<string>;
  bookId: number;
  partnerId: string;
  kind: (typeof REACTION_KINDS)[number];
  messageRow: string;
  messageId: string;
  vn: string;
  decreeId: string | null;
  beginMonth: string | null;
  endMonth: string | null;
  detail: JSONColumnType<Record<string, string | undefined>>;
  createdAt: Date;
  closedAt: Date | null;
  /** The journal's line with the decree or stop that has closed it. */
  closedBy: number | null;
}

/** A partner's messages that could not be processed or bundled. They wait for the next run. */
export interface RunFailure {
  participantId: string;
  recipientId: string;
  /** Absent for messages from the partner that could not be processed. */
  messageType: string | null;
  messages: number;
  error: string;
  text?: Finding["text"];
}

/** A run processes what has arrived, and then bundles what waits to go out. */
export interface RunTable {
  id: string;
  /** Absent for a run of all participants. */
  participantId: string | null;
  scheduled: boolean;
  state: "processing" | "bundling" | "done";
  processed: Generated<number>;
  /** Decrees and stops. Absent for a run of a release that did not count them. */
  confirmed: Generated<number | null>;
  declined: Generated<number | null>;
  /** Requests that it left for the business application, or for the register to be filled. */
  waiting: Generated<number>;
  /** The last outgoing message that belongs to this run. */
  frozenThrough: string | null;
  failures: JSONColumnType<RunFailure[], string | undefined>;
  requestedAt: Date;
  finishedAt: Date | null;
}

export interface BundleTable {
  packageId: string;
  runId: string;
  messages: number;
}

/** An annual statement that we sent or received. Its records never change. */
export interface StatementTable {
  id: Generated<number>;
  bookId: number;
  partnerId: string;
  year: string;
  /** Both absent for what was billed before Weibel, and taken over. */
  messageRow: string | null;
  messageId: string | null;
  total: Generated<string>;
  records: Generated<number>;
  closingDay: string;
  /** Absent for a statement that went through Weibel. */
  basis: TakenOverBilling["basis"] | null;
  covers: Generated<string[]>;
  journalId: number | null;
  /** It never arrived, or its take-over was withdrawn. */
  voidedBy: number | null;
}
