import type { Statement } from "@weibel/ledger";
import { type BilledBefore, billedBefore, type StatementRecord } from "@weibel/rules";

/** What one person was billed before Weibel, by those of the statements that were taken over. */
export function takenOverOf(
  statements: readonly Statement[],
  recordsIn: (statement: Statement) => StatementRecord[],
): BilledBefore {
  return billedBefore(
    statements.flatMap((statement) => {
      const { basis, covers } = statement;
      return basis ? { basis, covers, records: recordsIn(statement) } : [];
    }),
  );
}

/** All that one person was billed, before Weibel and since. */
export function billedBy(
  statements: readonly Statement[],
  recordsIn: (statement: Statement) => StatementRecord[],
): StatementRecord[] {
  const since = statements.filter(({ basis }) => basis === null).flatMap(recordsIn);
  return [...takenOverOf(statements, recordsIn).records, ...since];
}
