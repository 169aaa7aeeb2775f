import type { BookTable } from "./books.js";
import type { DeadlineTable } from "./deadlines.js";
import type { InboxTable } from "./inbox.js";
import type { JournalTable } from "./journal.js";
import type { OutgoingTable } from "./outgoing.js";
import type { ReactionTable } from "./reactions.js";
import type { BundleTable, RunTable } from "./runs.js";
import type { StatementTable } from "./statements.js";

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
