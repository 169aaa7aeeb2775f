import {
  type Db,
  findMessages,
  foldName,
  OUTCOMES,
  outcomesOf,
  RESOLUTIONS,
  type SearchTerms,
  type StoredMessage,
  tally,
} from "@weibel/ledger";
import { outlineOf, parseAhvNumber, readBarcode } from "@weibel/rules";
import { z } from "zod";
import { subtypeOf } from "../cases.js";
import { isUuid, pageOf, pageSchema, pageSize, rowId, shortText } from "../paging.js";
import type { View } from "../view.js";

const known = z.string().nullable();
const maybe = z.string().optional();

export const MESSAGE_STATES = ["accepted", "duplicate", "rejected", "outgoing"] as const;

export const MESSAGE_OUTCOMES = OUTCOMES;

export const searchQuerySchema = z.object({
  q: shortText
    .optional()
    .describe(
      "An AHV number, a name, a message id, a decree id, a business reference or a barcode",
    ),
  type: z
    .string()
    .regex(/^\d+(-\w+)?$/, "must be a type such as 2021 or 2021-000101")
    .optional(),
  partnerId: shortText.optional(),
  participantId: shortText.optional(),
  packageId: z.guid().optional(),
  state: z.enum(MESSAGE_STATES).optional(),
  outcome: z.enum(OUTCOMES).optional(),
  rule: shortText.optional().describe("Messages with a finding of this rule"),
  cursor: rowId.optional(),
  limit: pageSize,
});

export type SearchQuery = z.output<typeof searchQuerySchema>;

const recordedSchema = z.object({
  id: z.string().describe("The ledger's own id"),
  messageId: known.describe("The id in the header, which the sender chose"),
  direction: z.enum(["in", "out"]),
  state: z.enum(MESSAGE_STATES),
  resolution: z
    .enum(RESOLUTIONS)
    .nullable()
    .describe("What a person has done about a rejected message"),
  participantId: z.string(),
  partnerId: z.string(),
  messageType: z.string(),
  subMessageType: known,
  packageId: known,
  caseId: known,
  decreeId: known,
  person: z
    .object({ vn: maybe, officialName: maybe, firstName: maybe, dateOfBirth: maybe })
    .nullable(),
  rules: z.array(z.string()).describe("Of its findings"),
  test: z.boolean(),
  pruned: z.boolean(),
  recordedAt: z.string(),
});

export const messageSummarySchema = recordedSchema.extend({
  outcome: z.enum(OUTCOMES).describe("What has become of it"),
  outcomeReason: known.describe("The reason of `declined`, or the sedex status code of `failed`"),
  answerId: known.describe("The ledger's id of the answer that has confirmed or declined it"),
  answerMessageId: known.describe("That answer's own messageId"),
});

export type MessageSummary = z.output<typeof messageSummarySchema>;
export const messagePageSchema = pageSchema(messageSummarySchema);

/** What a message's own row tells, which is all but its outcome. */
export function summaryOf(row: StoredMessage): z.output<typeof recordedSchema> {
  // An unchecked message has its person only in its original.
  const { person = row.vn ? { vn: row.vn } : null } = outlineOf(row.body ?? {});
  const recordedAt = row.createdAt.toISOString();
  return recordedSchema.parse({ ...row, person, pruned: row.body === null, recordedAt });
}

export async function summariesOf(db: Db, rows: StoredMessage[]): Promise<MessageSummary[]> {
  const outcomes = await outcomesOf(
    db,
    rows.map(({ id }) => id),
  );
  return rows.map((row) =>
    messageSummarySchema.parse({ ...summaryOf(row), ...outcomes.get(row.id) }),
  );
}

/** Newest first. */
export async function searchMessages(
  { ledger, scope }: View,
  { q, type, cursor, limit, ...filter }: SearchQuery,
): Promise<z.output<typeof messagePageSchema>> {
  const [messageType, subMessageType] = type?.split("-") ?? [];
  const rows = await findMessages(ledger.db, {
    ...{ ...filter, scope, messageType, subMessageType },
    ...(q && meaningOf(q)),
    before: cursor,
    limit: limit + 1,
  });
  return pageOf(await summariesOf(ledger.db, rows), limit);
}

/** One box takes every kind of key, so the text is tried as each that it could be. */
function meaningOf(text: string): { terms: SearchTerms } | { subMessageType: string } {
  const scanned = readBarcode(text);
  if ("formNumber" in scanned) return { subMessageType: subtypeOf(scanned.formNumber) };
  return {
    terms: {
      vn: parseAhvNumber(text.replace(/[^\p{L}\d]/gu, "")),
      keys: [text, scanned.businessProcessId],
      packageId: isUuid(text) ? text : undefined,
      names: /\p{L}/u.test(text) ? namesFor(text.normalize("NFC").toLowerCase()) : [],
    },
  };
}

/** Müller, Mueller and Muller find each other, with the first name before or after. */
function namesFor(text: string): string[][] {
  const spellings = [text, text.replace(/[äöü]/g, "$&e"), text.replace(/([aou])e/g, "$1")];
  return [...new Set(spellings.map(foldName))].flatMap((name) => {
    const words = name
      .split(/[ '’-]+/)
      .filter(Boolean)
      .slice(0, 5);
    return words.map((_, first) => [...words.slice(first), ...words.slice(0, first)]);
  });
}

/** The values that are worth offering as filters, because some message has them. */
export async function searchFacets({ ledger: { db }, scope }: View) {
  const [types, partners, rules] = await Promise.all([
    tally(db, "message", ["messageType", "subMessageType"], { scope }),
    tally(db, "message", ["partnerId"], { scope }),
    tally(db, "finding", ["label"], { scope }),
  ]);
  const keys = types.map(({ messageType, subMessageType }) =>
    /^\w+$/.test(subMessageType) ? `${messageType}-${subMessageType}` : messageType,
  );
  return {
    types: [...new Set(keys)].sort(),
    partnerIds: partners.map(({ partnerId }) => partnerId).sort(),
    rules: rules.map(({ label }) => label).sort(),
  };
}
