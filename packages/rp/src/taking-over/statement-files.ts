import { basename } from "node:path";
import { openPayload, type PayloadFile, sniffPayload, UnreadableError } from "@weibel/codec";
import { type Book, ownIdsOf, type PersonSorter } from "@weibel/ledger";
import { RuleRefusal, refusal, sendingFindings } from "@weibel/operations";
import {
  hasErrors,
  later,
  pvContents,
  readMessage,
  rpTypes,
  type StatementRecord,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { closingDayOf } from "../agency/received-statement.js";
import { checkPartner, refuseIfAny } from "../books/books.js";
import { recordsIn } from "../lists/received-list.js";

/** A workbook is a zip too, but has no message in it. */
export async function holdsStatements({ config }: Gateway, path: string): Promise<boolean> {
  const { format } = await sniffPayload(path);
  if (format !== "zip") return format === "xml";
  const payload = await openPayload(path, config.limits).catch(unreadable(path));
  await payload.close();
  return !payload.files.some((file) => file.path.startsWith("xl/"));
}

const unreadable = (path: string) => (error: unknown) => {
  throw error instanceof UnreadableError
    ? new RuleRefusal(
        sendingFindings([{ ...error.fault, rule: "import.file", path: basename(path) }]),
      )
    : error;
};

/** Reads the annual statements (5214) that went out before Weibel, or from an insurer that we have absorbed. */
export async function readStatementFiles(
  gateway: Gateway,
  book: Book,
  paths: string[],
  billingOf: BillingOf,
) {
  const { limits } = gateway.config;
  const seen = new Set<string>();
  for (const path of paths) {
    const refuse = (advice: Text) => refusal("import.file", basename(path), advice);
    const payload = await openPayload(path, limits).catch(unreadable(path));

    async function readStatement(file: PayloadFile) {
      const { type, message, outline } = await readMessage(payload, file, { limits });
      if (hasErrors(message.findings)) throw new RuleRefusal(message.findings);
      const { senderId = "", recipientId = "" } = outline.header;
      if (type?.messageType !== rpTypes.statement.messageType) {
        throw refuse(words.rpTakeOver.noStatement);
      }
      if (Boolean(message.test) !== book.test) throw refuse(words.rpTakeOver.testMismatch);
      const isOurs = (id: string) => ownIdsOf(book).includes(id);
      if (book.role === "rp-agency" && !isOurs(recipientId)) {
        throw refuse(words.rpTakeOver.notForUs({ recipientId }));
      }
      const partnerId = book.role === "insurer" ? recipientId : senderId;
      refuseIfAny(checkPartner(book, partnerId, basename(path)));

      const frame = pvContents.statement.parse(message.content.statement);
      const pages = () => recordsIn(file, limits, pvContents.statementRecord);
      const closingDay = await closingDayOf(frame, pages);
      const key = `${senderId} ${recipientId} ${closingDay}`;
      if (seen.has(key)) throw refuse(words.rpTakeOver.repeatedYear);
      seen.add(key);
      const billing = await billingOf(partnerId);
      billing.closingDay = later(billing.closingDay, closingDay);
      // An absorbed insurer's statement says nothing of the people who were ours all along.
      if (book.role === "rp-agency" || isOurs(senderId)) billing.covers.add(frame.statementYear);
      for await (const page of pages()) {
        await billing.sorter.add(
          page.map((record) => ({ vn: record.person.vn, item: { record, source: closingDay } })),
        );
      }
    }

    try {
      if (payload.messages.length === 0) throw refuse(words.rpTakeOver.emptyZip);
      for (const file of payload.messages) await readStatement(file);
    } finally {
      await payload.close();
    }
  }
}

/** One person's record of a premium year, and where it comes from. */
export interface BilledItem {
  record: StatementRecord;
  /** A table's row, or a statement's closing day. */
  source: number | string;
}

/** All that is taken over for one partner. */
export interface PartnerBilling {
  sorter: PersonSorter<BilledItem>;
  covers: Set<string>;
  closingDay: string;
}

export type BillingOf = (partnerId: string) => Promise<PartnerBilling>;
