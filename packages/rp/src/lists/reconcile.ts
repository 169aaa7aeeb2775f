import { CSV_START, csvLine } from "@weibel/codec";
import { latestList } from "@weibel/ledger";
import { refusal } from "@weibel/operations";
import { formatAhvNumber } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Language, words } from "@weibel/words";
import { z } from "zod";
import { type Acting, actingBook } from "../books/books.js";
import { cellText, csvIn, yearOfList } from "../queries/list-cells.js";
import {
  DIFFERENCE_COLUMNS,
  findDifferences,
  reconciliationSchema,
  sumsSchema,
} from "./differences.js";

export const reconcileResultSchema = z.object({
  ok: z.literal(true),
  messageId: z.string().nullable(),
  messageType: z.string(),
  senderId: z.string(),
  year: z.string().optional().describe("Of a statement, or in which an inventory's period begins"),
  people: reconciliationSchema.shape.people,
  differences: reconciliationSchema.shape.differences,
  totals: sumsSchema.describe("Of all that was compared"),
});

export interface ReconcileRequest extends Acting {
  /** Without it, the list that came last. */
  messageId?: string | undefined;
  /** Puts the CSV in a clerk's words. Without it, headings and kinds are the names that programs read. */
  language?: Language | undefined;
  /** Takes the CSV, piece by piece. */
  write(text: string): Promise<unknown>;
}

// biome-ignore format: in the order of the file
const HEADINGS = [
  "vn", "officialName", "firstName", "decreeId", "beginMonth", "endMonth",
  "difference", "explanation", "oursCHF", "theirsCHF", "differenceCHF",
];

const csvForPrograms: ReturnType<typeof csvIn> = {
  headings: csvLine(HEADINGS),
  line(row) {
    const cells = {
      ...row,
      vn: formatAhvNumber(row.vn),
      detail: `${cellText("en", row, "kind")}. ${row.detail}`.trim(),
    };
    return csvLine(DIFFERENCE_COLUMNS.map((column) => cells[column] ?? ""));
  },
  total: csvIn("en", DIFFERENCE_COLUMNS).total,
};

/** Compares a received inventory or annual statement with our ledger. */
export async function reconcile(
  gateway: Gateway,
  { language, write, ...request }: ReconcileRequest,
): Promise<z.output<typeof reconcileResultSchema>> {
  const book = await actingBook(gateway, request);
  const message = await latestList(gateway.ledger.db, book, request.messageId);
  if (!message?.body) {
    throw refusal("rp.not-found", "messageId", words.rpLists.unknownList);
  }
  const csv = language ? csvIn(language, DIFFERENCE_COLUMNS) : csvForPrograms;
  await write(CSV_START + csv.headings);
  const { differing, all, ...counts } = await findDifferences(gateway, book, message, (rows) =>
    write(rows.map(csv.line).join("")),
  );
  await write(csv.total("differing", differing) + csv.total("all", all));
  const { messageId, messageType, partnerId: senderId } = message;
  return {
    ok: true,
    messageId,
    messageType,
    senderId,
    year: yearOfList(message),
    ...counts,
    totals: all,
  };
}
