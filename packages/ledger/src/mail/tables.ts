import type { Envelope } from "@weibel/codec";
import type { Finding, Message } from "@weibel/rules";
import type { Generated, JSONColumnType } from "kysely";

export interface InboxFileTable {
  fingerprint: string;
  archiveKey: string | null;
  createdAt: Date;
}

export type MessageState = "accepted" | "duplicate" | "rejected" | "outgoing";

export const RESOLUTIONS = [
  "reprocessing",
  "reprocessed",
  "dismissed",
  "released",
  "forwarded",
  "superseded",
] as const;

export interface MessageTable {
  id: Generated<string>;
  direction: "in" | "out";
  state: MessageState;
  packageId: string | null;
  /** The position of its XML in the package's zip. */
  entry: number | null;
  participantId: string;
  partnerId: string;
  test: boolean;
  messageType: string;
  subMessageType: string | null;
  messageId: string | null;
  claim: string | null;
  digest: string;
  duplicateOf: string | null;
  deliveryId: string | null;
  caseId: string | null;
  rules: string[];
  vn: string | null;
  /** "name first-name", folded for searching. */
  name: string | null;
  decreeId: string | null;
  businessProcessId: string | null;
  ourReference: string | null;
  yourReference: string | null;
  /** What has been done about a rejected message. A good copy has `superseded` it. */
  resolution: Generated<(typeof RESOLUTIONS)[number] | null>;
  /** It is no part of the premium-reduction books, whatever its type. */
  forInformation: Generated<boolean>;
  /** Absent once pruned. */
  body: JSONColumnType<Message | null, string | null>;
  createdAt: Date;
}

/** `checked` stays for a package that has nothing to deliver. The last four are for sendings. */
export type PackageState =
  | "received"
  | "checked"
  | "delivered"
  | "duplicate"
  | "quarantined"
  | "dismissed"
  | "queued"
  | "sent"
  | "arrived"
  | "failed";

export interface PackageTable {
  id: string;
  direction: "in" | "out";
  state: PackageState;
  /** Ours. With the other facts of the envelope, absent where that was unreadable. */
  participantId: string | null;
  partnerId: string | null;
  envelopeId: string | null;
  messageType: string | null;
  envelope: JSONColumnType<Envelope | null, string | null>;
  test: boolean;
  /** The X of `envl_X.xml`. */
  pairName: string | null;
  archiveKey: string | null;
  envelopeFile: string | null;
  dataFile: string | null;
  dataSize: string | null;
  dataSha256: string | null;
  /** Of a received payload that is small enough for this to matter. */
  unpackedSize: Generated<string | null>;
  /** The folder as which it was delivered before the ledger went back, or "" if that is unknown. */
  deliveredBefore: Generated<string | null>;
  findings: JSONColumnType<Finding[]>;
  /** The zip's files that no message references. */
  strayEntries: number[];
  duplicateOf: string | null;
  /** If a person has dismissed it: the state to which undoing that leads back. */
  dismissedFrom: Generated<PackageState | null>;
  traceparent: string | null;
  createdAt: Date;
  prunedAt: Date | null;
}
