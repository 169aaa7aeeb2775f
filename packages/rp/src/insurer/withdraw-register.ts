import {
  type JournalLine,
  linksOf,
  readAccounts,
  readRegister,
  registerChanges,
  registerChangesOf,
  removeInsured,
  saveInsured,
  withdrawRegisterChanges,
} from "@weibel/ledger";
import { decreesOf, expected, isInForce } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import { undoLinks } from "../books/ahv-numbers.js";
import type { Correcting } from "../books/books.js";
import { type ChangedPerson, reportChanges } from "./report-changes.js";

/**
 * Gives everyone whom an import has changed their earlier record again, as a correction, and takes
 * out those whom it has added. Whoever has been changed or confirmed since stays.
 */
export async function withdrawRegister(
  gateway: Gateway,
  correcting: Correcting,
  wrong: JournalLine,
) {
  const { tx, book, line } = correcting;
  const counts = { withdrawn: 0, mutations: 0, cancelled: 0 };
  const links = await linksOf(tx, wrong.id);
  const olderNumbers = new Map(links.flatMap(({ older }) => older.map((vn) => [vn, older])));
  const kept = new Set<string>();
  const laterLines = new Map<number, number>();
  let confirmed = 0;

  for await (const page of registerChangesOf(tx, wrong)) {
    const vns = page.map(({ vn }) => vn);
    const { numbers, get, versionUnder } = await readRegister(tx, book, vns);
    const { entriesOf } = await readAccounts(tx, book, vns, line.day);
    const later = new Map<string, number>();
    for (const change of await registerChanges(tx, book, numbers.ofAll(vns), wrong.id + 1)) {
      if (change.withdrawnBy === null) later.set(numbers.first(change.vn), change.journalId);
    }
    const changed: ChangedPerson[] = [];
    for (const { vn, before } of page) {
      const since = later.get(numbers.first(vn));
      const restored =
        before ?? versionUnder(numbers.of(vn).filter((other) => other !== vn))?.record;
      const answered = entriesOf(vn).filter(({ messageId }) => messageId !== null);
      const isConfirmed = () =>
        decreesOf(answered, (e) => expected(e) && (e.answeredOn ?? "") >= wrong.day).some(
          isInForce,
        );
      if (since) laterLines.set(since, (laterLines.get(since) ?? 0) + 1);
      else if (!restored && isConfirmed()) confirmed += 1;
      else {
        const after = (number: string) =>
          versionUnder(olderNumbers.get(number) ?? [])?.record ?? restored;
        changed.push({ vn, before: get, after });
        continue;
      }
      kept.add(vn);
    }
    const undone = page.filter(({ vn }) => !kept.has(vn));
    await saveInsured(
      tx,
      book,
      undone.flatMap(({ before }) => before ?? []),
      line,
    );
    await removeInsured(
      tx,
      book,
      undone.flatMap(({ vn, before }) => (before ? [] : vn)),
      line,
    );
    await withdrawRegisterChanges(
      tx,
      wrong,
      undone.map(({ vn }) => vn),
      line,
    );
    await reportChanges(gateway, correcting, changed, counts);
    counts.withdrawn += undone.length;
  }
  await undoLinks(correcting, links, kept);

  const { changedSince, confirmedSince, undoRegister } = words.rpCorrections;
  const stays = [...laterLines].map(([line, count]) => changedSince({ line, count }));
  if (confirmed > 0) stays.push(confirmedSince({ count: confirmed }));
  const isUnrecorded =
    counts.withdrawn + kept.size === 0 && wrong.changes > 0 && !wrong.withdrawnBy;
  return { ...counts, kept: kept.size, stays: isUnrecorded ? [undoRegister] : stays };
}
