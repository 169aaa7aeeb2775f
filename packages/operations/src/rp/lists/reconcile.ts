import { CSV_START, csvLine } from "@weibel/codec";
import { latestList } from "@weibel/ledger";
import { differenceKinds, formatAhvNumber, toFrancs } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { refusal } from "../../refusal.js";
import { type Acting, actingBook, inBook } from "../books.js";
import { compareList, type PersonCompared } from "./compare-lists.js";

const francs = z.string().describe("Francs");

export const reconcileResultSchema = z.object({
  ok: z.literal(true),
  messageId: z.string().nullable(),
  messageType: z.string(),
  senderId: z.string(),
  people: z.number().int().describe("Those with a difference"),
  differences: z.number().int(),
  totals: z
    .object({ ours: francs, theirs: francs, difference: francs })
    .describe("Of all that was compared"),
});

export interface ReconcileRequest extends Acting {
  /** Without it, the list that came last. */
  messageId?: string | undefined;
  /** Takes the CSV, piece by piece. */
  write(text: string): Promise<unknown>;
}

// biome-ignore format: in the order of the file
const HEADINGS = [
  "vn", "officialName", "firstName", "decreeId", "beginMonth", "endMonth",
  "difference", "explanation", "oursCHF", "theirsCHF", "differenceCHF",
];

/** Compares a received inventory or annual statement with our ledger. */
export async function reconcile(
  gateway: Gateway,
  request: ReconcileRequest,
): Promise<z.output<typeof reconcileResultSchema>> {
  const book = await actingBook(gateway, request);
  const message = await latestList(gateway.ledger.db, book, request.messageId);
  if (!message?.body) {
    throw refusal(
      "rp.not-found",
      "messageId",
      "No such inventory or statement has been accepted and kept.",
    );
  }
  const all = { ours: 0n, theirs: 0n };
  const differing = { ours: 0n, theirs: 0n };
  const counts = { people: 0, differences: 0 };
  await inBook(gateway, book, {}, async (tx) => {
    await request.write(CSV_START + csvLine(HEADINGS));
    for await (const people of compareList({ gateway, tx, book, message })) {
      for (const { ours, theirs, kind } of people.flatMap(({ comparisons }) => comparisons)) {
        for (const sum of kind ? [all, differing] : [all]) {
          sum.ours += ours;
          sum.theirs += theirs;
        }
      }
      const lines = people.map(linesOf).filter((own) => own.length > 0);
      counts.people += lines.length;
      counts.differences += lines.flat().length;
      await request.write(lines.flat().join(""));
    }
  });
  const totalLine = (label: string, sum: Sums) =>
    csvLine([label, ...Array(7).fill(""), ...Object.values(inFrancs(sum))]);
  await request.write(
    totalLine("Total of these rows", differing) + totalLine("Total of all that was compared", all),
  );
  const { messageId, messageType, partnerId: senderId } = message;
  return { ok: true, messageId, messageType, senderId, ...counts, totals: inFrancs(all) };
}

type Sums = Record<"ours" | "theirs", bigint>;

function inFrancs({ ours, theirs }: Sums) {
  return { ours: toFrancs(ours), theirs: toFrancs(theirs), difference: toFrancs(theirs - ours) };
}

function linesOf({ person, comparisons }: PersonCompared): string[] {
  return comparisons.flatMap(({ kind, decreeId, months, detail, ...sums }) => {
    if (!kind || !person) return [];
    return csvLine([
      // With its dots, Excel leaves the number alone.
      formatAhvNumber(person.vn),
      ...[
        person.officialName,
        person.firstName,
        decreeId,
        months.beginMonth,
        months.endMonth,
        kind,
      ],
      `${differenceKinds[kind]}. ${detail}`.trim(),
      ...Object.values(inFrancs(sums)),
    ]);
  });
}
