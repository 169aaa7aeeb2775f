import type { Generated } from "kysely";

/** Something that a person must look at, because the ledger has gone back. */
export interface DoubtTable {
  id: string;
  /** The first is a `DoubtReason`. The others are ids of earlier folders, or names of actions. */
  reasons: string[];
  state: Generated<"open" | "dismissed" | "released">;
  packageId: string | null;
  deliveryId: string | null;
  /** Of a forgotten bundle: later ones for its partner wait, until a person has settled one. */
  holdsBack: Generated<boolean>;
  since: Date;
}

/**
 * `went-back` stands for the recovery as a whole. With `delivered-before` a delivery is held, and
 * with `books-behind` a premium-reduction bundle. `sent-before` and `lost` only tell.
 */
export type DoubtReason =
  "went-back" | "delivered-before" | "books-behind" | "sent-before" | "lost";
