import { isRecord } from "@weibel/codec";
import { messageRowsOf } from "@weibel/ledger";
import { personKeys } from "@weibel/operations";
import type { Gateway } from "@weibel/runtime";

/** What a premium-reduction result names, as the audit trail spells it. An import is its line in the journal. */
export async function rpSubjects(gateway: Gateway, result: unknown): Promise<string[]> {
  const parts = [result].flat().filter(isRecord);
  const records = parts.flatMap((part) => [
    part,
    ...[part.stops, part.lists].flat().filter(isRecord),
  ]);
  const texts = (name: string, among = records) =>
    among.flatMap((record) => record[name]).filter((value) => typeof value === "string");
  const people = await personKeys(
    gateway,
    ["vn", "vns", "otherVns"].flatMap((name) => texts(name)),
  );
  const runs = parts.map(({ run }) => run).filter(isRecord);
  const messageRows = await messageRowsOf(gateway.ledger.db, [
    ...texts("messageId"),
    ...texts("messageIds"),
  ]);
  return [
    ...texts("journalId").map((id) => `journal:${id}`),
    ...people.map((key) => `person:${key}`),
    ...texts("id", runs).map((id) => `run:${id}`),
    ...messageRows.map((id) => `message:${id}`),
  ];
}
