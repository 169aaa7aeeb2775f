import { earlierHolders } from "@weibel/ledger";
import { fault, formatAhvNumber, type pv, subjectOf } from "@weibel/rules";
import { words } from "@weibel/words";
import type { Importing } from "../books/ahv-numbers.js";
import type { Correcting } from "../books/books.js";
import type { Postings } from "../books/postings.js";

/**
 * A family shares a decree's id (§3.2.2), and no id is ever used again (§3.2.11). So it is worth a
 * warning when an earlier import has given the id to someone else, since one stop would reach both.
 */
export async function warnOfSharedIds(
  { tx, book, line, table }: Importing & Correcting,
  { accounts }: Postings,
  rows: readonly { row: number; decree: pv.Decree }[],
): Promise<void> {
  const fresh = rows.filter(({ decree }) =>
    accounts.entriesOf(decree.person.vn).every((e) => subjectOf(e).decreeId !== decree.decreeId),
  );
  const ids = fresh.map(({ decree }) => decree.decreeId);
  const holders = await earlierHolders(tx, book, ids, line);
  for (const { row, decree } of fresh) {
    const vn = holders.get(decree.decreeId);
    if (!vn) continue;
    const advice = words.rpDecrees.idShared({ vn: formatAhvNumber(vn) });
    table.report(row, [fault("rp.id-shared", "decreeId", advice)]);
  }
}
