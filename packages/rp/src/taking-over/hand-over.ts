import { CSV_START, csvLine } from "@weibel/codec";
import { entriesWithPartner, partnersOfBook } from "@weibel/ledger";
import { decreesOf, formatAhvNumber, isInForce, type LedgerDecree, zurichDay } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { type Acting, actingBook, inBook } from "../books/books.js";

export const handOverResultSchema = z.object({ ok: z.literal(true), decrees: z.number().int() });

// biome-ignore format: in the order of the file
const ADDRESS = [
  "addressLine1", "addressLine2", "street", "houseNumber", "town", "swissZipCode", "foreignZipCode", "country",
] as const;
// biome-ignore format: in the order of the file
const HEADINGS = [
  "decreeId", "vn", "officialName", "firstName", "sex", "dateOfBirth", ...ADDRESS,
  "beginMonth", "endMonth", "amount", "limitation", "lastBusinessProcessId",
];

/** Writes the confirmed decrees as a table that a successor can take over (§3.2.10). */
export async function handOver(
  gateway: Gateway,
  request: Acting & { write(text: string): Promise<unknown> },
): Promise<z.output<typeof handOverResultSchema>> {
  const book = await actingBook(gateway, request);
  const today = zurichDay(gateway.clock.now());
  return inBook(gateway, book, {}, async (tx) => {
    let count = 0;
    const partnerColumn = book.role === "insurer" ? "senderId" : "recipientId";
    await request.write(CSV_START + csvLine([partnerColumn, ...HEADINGS]));
    for (const partnerId of await partnersOfBook(tx, book, today)) {
      for await (const people of entriesWithPartner(tx, book, partnerId, today)) {
        const decrees = people
          .flatMap((entries) => decreesOf(entries, ({ outcome }) => outcome === "confirmed"))
          .filter(isInForce);
        count += decrees.length;
        await request.write(decrees.map(lineOf).join(""));
      }
    }
    return { ok: true, decrees: count };
  });
}

function lineOf(decree: LedgerDecree): string {
  const { partnerId, decreeId, person, beginMonth, endMonth, amount, limitation } = decree;
  const { vn, officialName, firstName, sex, dateOfBirth, address } = person;
  return csvLine([
    ...[partnerId, decreeId, formatAhvNumber(vn), officialName, firstName, sex, dateOfBirth],
    ...ADDRESS.map((name) => address[name] ?? ""),
    ...[beginMonth, endMonth, amount, String(limitation), decree.lastNumber],
  ]);
}
