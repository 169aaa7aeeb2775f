import { isDeepStrictEqual } from "node:util";
import {
  type Book,
  billedSince,
  type Db,
  type Mark,
  peopleChangedSince,
  queriesSince,
  readAccounts,
  readRegister,
  registerChanges,
  type StoredEntry,
} from "@weibel/ledger";
import {
  addDays,
  addMonths,
  type Contract,
  contractOn,
  decreesOf,
  type Insured,
  later,
  type pv,
  subjectOf,
  totalOf,
} from "@weibel/rules";
import { words } from "@weibel/words";
import { z } from "zod";
import { billedByYear, decreedByYear, differences } from "./francs.js";

const maybe = z.string().optional();

const KINDS = Object.keys(words.planChanges).filter(
  (kind): kind is keyof typeof words.planChanges => kind in words.planChanges,
);

export const changeSchema = z.object({
  change: z.enum(KINDS),
  vn: z.string(),
  officialName: z.string(),
  firstName: z.string(),
  partnerId: maybe,
  decreeId: maybe,
  beginMonth: maybe.describe("Of a stop, the first month that falls away"),
  endMonth: maybe,
  day: maybe.describe("Of a mutation, or the last day of a contract"),
  amount: maybe.describe("For one month"),
  premium: maybe,
  total: maybe.describe("What it changes in francs, over all months"),
});

export type Change = z.output<typeof changeSchema>;

/** A change with the centimes that it moves in each year. */
type Priced = Omit<Change, "total"> & { byYear?: [year: string, centimes: bigint][] | undefined };

export interface Reading {
  tx: Db;
  book: Book;
  mark: Mark;
  today: string;
}

const named = ({ vn, officialName, firstName }: pv.Person) => ({ vn, officialName, firstName });

export async function* changesSince(reading: Reading): AsyncGenerator<Priced[]> {
  const { tx, book, mark } = reading;
  for await (const page of peopleChangedSince(tx, book, mark)) {
    yield await changesOfPeople(
      reading,
      page.map(({ vn }) => vn),
    );
  }
  for await (const page of billedSince(tx, book, mark)) {
    yield page.map(({ partnerId, voided, record }) => ({
      ...{ change: "billed", ...named(record.person), partnerId },
      beginMonth: record.statementPersonPeriod?.[0]?.beginMonth,
      endMonth: record.statementPersonPeriod?.at(-1)?.endMonth,
      byYear: [[record.year, voided ? -totalOf([record]) : totalOf([record])]],
    }));
  }
  for await (const page of queriesSince(tx, book, mark)) {
    yield page.map(({ partnerId, isAnswer, person }) => ({
      change: isAnswer ? "query-answer" : "query",
      ...{ ...named(person), partnerId },
    }));
  }
}

async function changesOfPeople(
  { tx, book, mark, today }: Reading,
  vns: string[],
): Promise<Priced[]> {
  const { historyOf, numbers } = await readAccounts(tx, book, vns, today);
  const registered = book.role === "insurer" ? vns : [];
  const register = await readRegister(tx, book, registered);
  const images = await registerChanges(tx, book, numbers.ofAll(registered), mark.journal + 1);
  const imageOf = new Map(images.map((image) => [numbers.first(image.vn), image]));
  const isNew = ({ id }: StoredEntry) => BigInt(id) > BigInt(mark.entry);
  const isGone = ({ voided }: StoredEntry) => voided !== null && voided.journalId > mark.journal;

  return vns.flatMap((vn) => {
    const history = historyOf(vn);
    const [image, after] = [imageOf.get(vn), register.get(vn)];
    const otherNumbers = numbers.of(vn).filter((other) => other !== image?.vn);
    const before = image ? (image.before ?? register.versionUnder(otherNumbers)?.record) : after;
    const isCorrected = (entry: StoredEntry) =>
      history.some((other) => other.place === entry.place && isNew(other));
    const changes: Priced[] = [
      ...(image ? registerChangesBetween(before, after) : []),
      ...history.filter((entry) => isGone(entry) && !isCorrected(entry)).map(withdrawalOf),
      ...history
        .filter((entry) => isNew(entry) && !entry.voided)
        .map((entry) => additionOf(book, entry)),
    ];
    // Without a register, a decree's own amount is all that is known.
    const priced = (entries: StoredEntry[], insured: Insured | undefined) =>
      decreesOf(entries).map((decree) => ({
        decree,
        byYear:
          before || after ? billedByYear(decree, insured, today) : decreedByYear(decree, today),
      }));
    const earlier = history.filter((entry) => !isNew(entry) && (!entry.voided || isGone(entry)));
    const now = history.filter(({ voided }) => !voided);
    for (const { decree, byYear } of differences(priced(earlier, before), priced(now, after))) {
      const { partnerId, decreeId, person } = decree;
      const cause = changes.findLast(
        (one) => one.partnerId === partnerId && one.decreeId === decreeId,
      );
      if (cause) cause.byYear = byYear;
      else changes.push({ change: "owed", ...named(person), partnerId, decreeId, byYear });
    }
    return changes;
  });
}

function additionOf({ role }: Book, entry: StoredEntry): Priced {
  const { kind, content, id, place, messageId, outcome } = entry;
  const about = particularsOf(entry);
  if (id !== place) return { change: "corrected", ...about };
  if (kind === "mutation") return { change: kind, ...about };
  if (messageId === null) return { change: "taken-over", ...about };
  if (role === "insurer")
    return { change: outcome === "confirmed" ? outcome : "declined", ...about };
  const annuls = kind === "stop" && content.stopMonth < content.decree.beginMonth;
  return { change: annuls ? "annulment" : kind, ...about };
}

const withdrawalOf = (entry: StoredEntry): Priced => ({
  change: `${entry.kind}-withdrawn`,
  ...particularsOf(entry),
});

function particularsOf(entry: StoredEntry): Omit<Priced, "change"> {
  const { kind, content, partnerId } = entry;
  const { person, decreeId } = subjectOf(entry);
  const about = { ...named(person), partnerId, decreeId };
  if (kind === "mutation") {
    return { ...about, day: content.mutationDate, premium: content.insuranceData.premium };
  }
  const { beginMonth, endMonth, amount } = kind === "stop" ? content.decree : content;
  const first = kind === "stop" ? later(beginMonth, addMonths(content.stopMonth, 1)) : beginMonth;
  return { ...about, beginMonth: first, endMonth, amount };
}

function registerChangesBetween(before: Insured | undefined, after: Insured | undefined): Priced[] {
  if (!after) return before ? [{ change: "removed", ...named(before.person) }] : [];
  const person = named(after.person);
  const endIn = (contract?: Contract) => `${contract?.contractEndDate} ${contract?.endReason}`;
  const ends = after.contracts.flatMap((contract): Priced[] => {
    const { contractStartDate, contractEndDate: day, endReason } = contract;
    const known = before?.contracts.find((old) => old.contractStartDate === contractStartDate);
    if (endIn(known) === endIn(contract)) return [];
    if (!day)
      return known?.contractEndDate
        ? [{ change: "resumed", ...person, day: known.contractEndDate }]
        : [];
    // Where the next contract follows at once, no cover ends.
    if (contractOn(after, addDays(day, 1))) return [];
    return [{ change: endReason === "2" ? "death" : "end", ...person, day }];
  });
  const premium = after.contracts.at(-1)?.tariffs.at(-1)?.premium;
  if (!before) return [{ change: "added", ...person, premium }, ...ends];
  const change = isDeepStrictEqual(before, after) ? "corrected" : "changed";
  return ends.length > 0 ? ends : [{ change, ...person, premium }];
}
