import type { ColumnType, Generated } from "kysely";

export interface IdempotencyTable {
  /** A hash, since callers put names into their keys. */
  key: string;
  /** Tells a repeated request from another one under the same key. */
  digest: string;
  result: ColumnType<unknown, string, never>;
  createdAt: Date;
}

export interface ReceiptTable {
  id: Generated<string>;
  /** Absent for a receipt that fits nothing we sent. */
  packageId: string | null;
  senderId: string;
  recipientId: string;
  envelopeId: string;
  statusCode: string;
  statusInfo: string;
  eventDate: Date;
  archiveKey: string | null;
  createdAt: Date;
}

export type TransmissionFlag = "no-receipt" | "expiring";

/** One attempt to send a package: the same payload under an envelope of its own. */
export interface TransmissionTable {
  envelopeId: string;
  packageId: string;
  attempt: number;
  attemptsLeft: number;
  /** Set while a resending waits for its time. */
  dueAt: Date | null;
  /** Where the pair stands ready. Once this is set, it is never built again. */
  staging: string | null;
  writtenAt: Date | null;
  flags: Generated<TransmissionFlag[]>;
}
