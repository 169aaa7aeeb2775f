import { isDeepStrictEqual } from "node:util";
import {
  AhvNumbers,
  type Book,
  type Db,
  inPages,
  insertLink,
  type Link,
  namesakesOf,
  peopleWithoutIdentity,
  readAccounts,
  readRegister,
  saveIdentities,
} from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import { decreesOf, fault, formatAhvNumber, overlap, type pv, subjectOf } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { z } from "zod";
import { readAhvNumber } from "../requests/options.js";
import type { TableImport } from "../requests/table-import.js";
import { actingBook, type Changing, type Correcting } from "./books.js";
import { inJournal, journalId } from "./journal.js";

// The central office may give a person another AHV number (§3.2.11).

export interface NamedPerson {
  row: number;
  person: pv.Person;
  previousVn?: string | undefined;
}

export interface Importing extends Correcting {
  table: TableImport;
  today: string;
}

/** Records each row's `previousVn`. Gives the numbers that it has newly linked. */
export async function linkNumbers(importing: Importing, rows: readonly NamedPerson[]) {
  const { tx, book, line } = importing;
  const linking = rows.flatMap(({ row, person, previousVn }) =>
    previousVn && previousVn !== person.vn ? { row, person, previousVn } : [],
  );
  if (linking.length === 0) return [];
  const vns = linking.flatMap(({ person, previousVn }) => [person.vn, previousVn]);
  const numbers = await AhvNumbers.read(tx, book, vns);
  const fresh: typeof linking = [];
  for (const link of linking) {
    const [older, newer] = [numbers.of(link.previousVn), numbers.of(link.person.vn)];
    if (older.includes(link.person.vn)) continue;
    await numbers.save(tx, book, [...older, ...newer]);
    await insertLink(tx, line.id, { older, newer });
    fresh.push(link);
  }
  await checkLinks(importing, fresh);
  return fresh.map(({ person }) => person.vn);
}

/** Parts the numbers that a line has linked, except where one is `kept`, or they were linked on since. */
export async function undoLinks({ tx, book }: Correcting, links: Link[], kept: Set<string>) {
  const numbers = await AhvNumbers.read(
    tx,
    book,
    links.flatMap(({ newer }) => newer),
  );
  for (const { older, newer } of links) {
    const all = [...older, ...newer];
    const isAsLeft = all.every((vn) => !kept.has(vn) && isDeepStrictEqual(numbers.of(vn), all));
    for (const person of isAsLeft ? [older, newer] : []) await numbers.save(tx, book, person);
  }
}

/** A mistyped `previousVn` would make one person of two. */
async function checkLinks(
  { tx, book, table, today }: Importing,
  links: readonly (NamedPerson & { previousVn: string })[],
) {
  const vns = links.map(({ person }) => person.vn);
  const accounts = await readAccounts(tx, book, vns, today);
  const register = await readRegister(tx, book, vns);
  for (const { row, person, previousVn } of links) {
    const warn = (advice: Text) =>
      table.report(row, [fault("import.linked", "previousVn", advice)]);
    const entries = accounts.entriesOf(person.vn);
    const known =
      register.versionUnder([previousVn])?.record.person ??
      entries.map((entry) => subjectOf(entry).person).findLast(({ vn }) => vn === previousVn);
    if (known && known.dateOfBirth !== person.dateOfBirth) {
      warn(words.rpRegister.linkedToStranger);
    }
    const decrees = decreesOf(entries);
    if (decrees.some((a) => decrees.some((b) => a !== b && overlap(a, b)))) {
      warn(words.rpRegister.linkedOverlap);
    }
  }
}

/** For rows whose number is new to the book. */
export async function warnOfNamesakes(
  { tx, book, table }: Importing,
  rows: readonly NamedPerson[],
) {
  const unlinked = rows.filter(({ previousVn }) => !previousVn);
  const people = unlinked.map(({ person }) => person);
  const namesakes = await namesakesOf(tx, book, people);
  for (const { row, person } of unlinked) {
    const other = namesakes.get(person.vn);
    if (!other) continue;
    const advice = words.rpRegister.namesake({ vn: formatAhvNumber(other) });
    table.report(row, [fault("import.namesake", "vn", advice)]);
  }
}

/** Books from a release that kept no identities get them with their first import. */
export async function catchUpIdentities(tx: Db, book: Book): Promise<void> {
  for await (const page of inPages(tx, peopleWithoutIdentity(book))) {
    await saveIdentities(
      tx,
      book,
      page.map(({ person }) => person),
    );
  }
}

export const unlinkResultSchema = z.object({
  ok: z.literal(true),
  vn: z.string(),
  otherVns: z.array(z.string()).describe("The numbers that it is no longer linked to"),
  journalId,
});

/** Makes a number that was linked by mistake a person of its own again. */
export async function unlinkNumber(
  gateway: Gateway,
  request: Changing & { vn: string; reason: string },
): Promise<z.output<typeof unlinkResultSchema>> {
  const book = await actingBook(gateway, request);
  const vn = readAhvNumber(request.vn);
  return inJournal(gateway, book, { ...request, kind: "unlink" }, async (tx, line) => {
    const numbers = await AhvNumbers.read(tx, book, [vn]);
    const otherVns = numbers.of(vn).filter((other) => other !== vn);
    if (otherVns.length === 0) throw refusal("rp.not-found", "vn", words.rpRegister.notLinked);
    for (const person of [otherVns, [vn]]) await numbers.save(tx, book, person);
    await insertLink(tx, line.id, { older: otherVns, newer: [vn] });
    return [{ ok: true as const, vn, otherVns }, 1];
  });
}
