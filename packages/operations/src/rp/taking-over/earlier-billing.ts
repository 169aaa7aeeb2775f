import {
  type Book,
  type Db,
  insertStatement,
  insertStatementRecords,
  statementRecordsOf,
  statementsOf,
} from "@weibel/ledger";
import { type Insured, type LedgerDecree, recordsBilledBefore } from "@weibel/rules";

export interface TakenOver {
  decree: LedgerDecree;
  insured: Insured | undefined;
}

/** Books what earlier statements must have held, so that ours neither repeat it nor fail to correct it. */
export function earlierBilling(tx: Db, book: Book, year: string) {
  const statementIds = new Map<string, number>();
  /** Gives those of the page for which something was booked. */
  return async (page: readonly TakenOver[]): Promise<TakenOver[]> => {
    const booked: TakenOver[] = [];
    for (const partnerId of new Set(page.map(({ decree }) => decree.partnerId))) {
      const ofPartner = page.filter(({ decree }) => decree.partnerId === partnerId);
      const billed = await statementRecordsOf(
        tx,
        (await statementsOf(tx, book, partnerId)).map(({ id }) => id),
        ofPartner.map(({ decree }) => decree.person.vn),
      );
      const records = ofPartner.flatMap((taken) => {
        const { vn } = taken.decree.person;
        const known = billed.get(vn) ?? [];
        const added = recordsBilledBefore(taken.decree, taken.insured, known, `${year}-12`);
        billed.set(vn, [...known, ...added]);
        if (added.length > 0) booked.push(taken);
        return added;
      });
      if (records.length === 0) continue;
      const id =
        statementIds.get(partnerId) ?? (await insertStatement(tx, book, partnerId, year)).id;
      statementIds.set(partnerId, id);
      await insertStatementRecords(tx, id, records);
    }
    return booked;
  };
}
