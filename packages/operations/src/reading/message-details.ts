import { eventReportsOf, findForm, findPackage, goodCopyOf, historyOf } from "@weibel/ledger";
import {
  findingSchema,
  type Message,
  messageJsonSchema,
  noticesOf,
  outlineOf,
} from "@weibel/rules";
import { z } from "zod";
import { notFound } from "../requests/refusal.js";
import type { View } from "../requests/view.js";
import { LINE_ACTIONS, offersOfMessage } from "../work-list/offers.js";
import { eventOf, eventSchema } from "./feed.js";
import { visibleMessage } from "./message-ids.js";
import { traceIdOf } from "./package-details.js";
import { messageSummarySchema, summariesOf } from "./search.js";

const maybe = z.string().optional();
const known = z.string().nullable();

const fileSchema = z.object({
  number: z.number().int().describe("For /messages/{id}/files/{number}"),
  document: z.number().int().describe("The place of its document in the order of reading, from 1"),
  part: z.number().int().describe("Its place among the files of that document, from 1"),
  pathFileName: z.string(),
  title: maybe,
  documentType: maybe,
  documentDate: maybe,
  documentFormat: maybe,
  leadingDocument: z.boolean().optional(),
});

export type MessageFile = z.output<typeof fileSchema>;

export const messageDetailsSchema = messageSummarySchema.extend({
  message: messageJsonSchema.nullable().describe("Null once pruned"),
  files: z.array(fileSchema),
  duplicateOf: known,
  form: z
    .object({
      state: z.string(),
      holdReason: known,
      rules: z.array(z.string()),
      forwardedIn: known,
      belongsAt: known.describe(
        "While it is held: the office that has a form which belongs with it",
      ),
      signatureSheet: known.describe("`awaited` or `arrived`, if someone has said so"),
      forwardable: z
        .boolean()
        .describe("It has not been forwarded, or that sending has surely failed"),
    })
    .nullable()
    .describe("The way that a received eForm has taken"),
  releasable: z.boolean().describe("It is rejected, and can be delivered all the same"),
  forwardable: z.boolean().describe("It is an eForm that can be forwarded, be it rejected or not"),
  actions: z.array(z.enum(LINE_ACTIONS)).describe("What can be done with it now"),
  doubt: findingSchema.optional().describe("Why releasing or forwarding it must be vouched for"),
  goodCopy: known.describe("If it is rejected: the ledger's id of a copy that was passed on"),
  eventReports: z
    .array(
      z.object({
        id: z.string().describe("The ledger's id of the report"),
        packageId: known,
        about: known.describe("The ledger's id of the message of ours that it is about"),
        verdict: z.enum(["positive", "negative"]),
        needsPerson: z.boolean(),
        notices: z.array(z.string()),
        at: z.string(),
      }),
    )
    .describe("What partners have reported on it, or what it reports"),
  traceId: known,
  history: z.array(eventSchema).describe("Its own events and its package's"),
});

export type MessageDetails = z.output<typeof messageDetailsSchema>;

export { visibleMessage };

/** `name` is either kind of id. */
export async function readMessageDetails(view: View, name: string): Promise<MessageDetails> {
  const { db } = view.ledger;
  const row = await visibleMessage(view, name);
  const { id, packageId, body, duplicateOf } = row;
  const [[summary], record, form, history, reports, { actions, doubt }] = await Promise.all([
    summariesOf(db, [row]),
    packageId ? findPackage(db, packageId) : undefined,
    findForm(db, id),
    historyOf(db, { packageIds: [packageId], messageRows: [id] }),
    eventReportsOf(db, id),
    offersOfMessage(view, row),
  ]);
  if (!summary) throw notFound("message");
  const isRejected = row.state === "rejected";
  const releasable = isRejected && actions.includes("release") && !doubt;
  const forwardable = actions.includes("forward") && !doubt;
  return {
    ...summary,
    message: body,
    files: filesOfMessage(body),
    duplicateOf,
    form: form ? { ...form, forwardable } : null,
    ...{ releasable, forwardable, actions, doubt },
    goodCopy: (isRejected && (await goodCopyOf(db, id))?.id) || null,
    eventReports: reports.map((report) => ({
      id: report.messageRow,
      packageId: report.packageId,
      about: report.aboutRow,
      verdict: report.negative ? "negative" : "positive",
      needsPerson: report.negative && !report.dismissed,
      notices: noticesOf(report.body?.content ?? {}),
      at: report.createdAt.toISOString(),
    })),
    traceId: traceIdOf(record),
    // That other messages of its package were delivered is not this one's history.
    history: history
      .filter(({ detail }) => (detail?.deliveryId ?? row.deliveryId) === row.deliveryId)
      .map(eventOf),
  };
}

/** The files of all documents, numbered from 1 in the header's order. */
export function filesOfMessage(body: Message | null): MessageFile[] {
  const { attachment = [] } = outlineOf(body ?? {}).header;
  const documentPlace = placesBy(attachment, ({ sortOrder }) => sortOrder);
  return attachment
    .flatMap((listed) => {
      const { file: files = [], sortOrder: _, ...facts } = listed;
      const partPlace = placesBy(files, ({ internalSortOrder }) => internalSortOrder);
      return files.map((file) => ({
        document: documentPlace(listed),
        part: partPlace(file),
        ...facts,
        pathFileName: file.pathFileName ?? "",
      }));
    })
    .map((file, index) => ({ number: index + 1, ...file }));
}

/** A sender's sort orders may have gaps and ties. What has none comes last, in the header's order. */
function placesBy<Item>(items: Item[], orderOf: (item: Item) => string | undefined) {
  const rank = (item: Item) => {
    const order = Number(orderOf(item));
    return Number.isFinite(order) ? order : Number.MAX_VALUE;
  };
  const sorted = items.toSorted((a, b) => rank(a) - rank(b));
  const places = new Map(sorted.map((item, index) => [item, index + 1]));
  return (item: Item) => places.get(item) ?? 0;
}
