import { CSV_START, csvLine } from "@weibel/codec";
import { recipientsSince } from "@weibel/ledger";
import { formatAhvNumber, toFrancs } from "@weibel/rules";
import { type Language, type Text, translate, words } from "@weibel/words";
import { z } from "zod";
import { type Change, changeSchema, changesSince, type Reading } from "./changes.js";

// A dry run does all the work of an action, and takes it back. Its plan is read off the books in
// between, so it cannot differ from what the action does, and a new action needs no code for it.

const FIRST_CHANGES = 20;

const francs = z.string().describe("Francs, such as 1200.00. Negative where less is owed");

export const planSchema = z.object({
  total: francs.describe("What it changes in francs, over all months"),
  amounts: z.array(z.object({ partnerId: z.string(), year: z.string(), total: francs })),
  recipients: z
    .array(z.object({ partnerId: z.string(), messages: z.number().int() }))
    .describe("Who gets messages with the next run"),
  changes: z.number().int(),
  counts: z
    .partialRecord(changeSchema.shape.change, z.number().int())
    .describe("The changes by kind"),
  first: z.array(changeSchema).describe(`The first ${FIRST_CHANGES} changes`),
});

export type Plan = z.output<typeof planSchema>;

/** Gets all changes, a page at a time. */
export type TakeChanges = (changes: Change[]) => Promise<unknown>;

/** What the transaction has done to the book since `mark`. */
export async function planSince(reading: Reading, take?: TakeChanges): Promise<Plan> {
  const { tx, book, mark } = reading;
  const sums = new Map<string, bigint>();
  const plan: Omit<Plan, "total" | "amounts"> = {
    recipients: await recipientsSince(tx, book, mark),
    ...{ changes: 0, counts: {}, first: [] },
  };
  for await (const page of changesSince(reading)) {
    const changes = page.map(({ byYear = [], ...change }): Change => {
      for (const [year, centimes] of byYear) {
        const key = `${change.partnerId} ${year}`;
        sums.set(key, (sums.get(key) ?? 0n) + centimes);
      }
      plan.counts[change.change] = (plan.counts[change.change] ?? 0) + 1;
      return byYear.length > 0 ? { ...change, total: sumOf(byYear) } : change;
    });
    plan.changes += changes.length;
    plan.first.push(...changes.slice(0, FIRST_CHANGES - plan.first.length));
    await take?.(changes);
  }
  const amounts = [...sums.keys()].sort().map((key) => {
    const [partnerId = "", year = ""] = key.split(" ");
    return { partnerId, year, total: toFrancs(sums.get(key) ?? 0n) };
  });
  return { total: sumOf([...sums]), amounts, ...plan };
}

const sumOf = (amounts: [string, bigint][]) =>
  toFrancs(amounts.reduce((sum, [, centimes]) => sum + centimes, 0n));

const COLUMNS = {
  change: words.plan.change,
  vn: words.fields.vn,
  officialName: words.fields.officialName,
  firstName: words.fields.firstName,
  partnerId: words.common.partner,
  decreeId: words.fields.decreeId,
  beginMonth: words.fields.beginMonth,
  endMonth: words.fields.endMonth,
  day: words.plan.day,
  amount: words.fields.amount,
  premium: words.fields.premium,
  total: words.fields.total,
} satisfies Record<keyof Change, Text>;

/** The lines of a plan's download. */
export function planCsv(language: Language) {
  const names = changeSchema.keyof().options;
  const cellOf = (change: Change, name: keyof Change) => {
    if (name === "change") return translate(language, words.planChanges[change.change]);
    if (name === "decreeId") return { id: change.decreeId ?? "" };
    return name === "vn" ? formatAhvNumber(change.vn) : (change[name] ?? "");
  };
  return {
    headings: CSV_START + csvLine(names.map((name) => translate(language, COLUMNS[name]))),
    lines: (changes: Change[]) =>
      changes.map((change) => csvLine(names.map((name) => cellOf(change, name)))).join(""),
  };
}
