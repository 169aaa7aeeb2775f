import { sql } from "kysely";
import type { Invariant } from "./invariant.js";

export const recoveryInvariants: Invariant[] = [
  {
    id: "ledger.taken-up",
    holds: "If the ledger has gone back, ingest has taken up all that it had forgotten",
    names: "logbook entry",
    offenders: () => sql`select id from forgotten where not is_taken_up`,
  },
  {
    id: "ledger.settled",
    holds: "If the ledger has gone back, a person has settled the lines of the kind doubtful",
    names: "line",
    offenders: () => sql`select id from doubt where state = 'open'`,
  },
];
