import {
  addWork,
  type Db,
  insertAwaited,
  insertMessages,
  newId,
  type Waiting,
} from "@weibel/ledger";
import {
  asConfigured,
  checkAgainstXsd,
  packPayload,
  queuePackage,
  RuleRefusal,
  sendingFindings,
} from "@weibel/operations";
import {
  bundleFileNamer,
  findingSchema,
  hasErrors,
  type Message,
  outlineOf,
  type RpKind,
  rpTypes,
  streamList,
  writeMessage,
} from "@weibel/rules";
import { currentTraceparent, type Gateway, inSedexSpan } from "@weibel/runtime";
import { z } from "zod";
import type { ActingBook, Changing } from "../books/books.js";
import { Postings } from "../books/postings.js";
import { rpHeader } from "../runs/header.js";

export const listResultSchema = z.object({
  ok: z.literal(true),
  lists: z.array(
    z.object({
      recipientId: z.string(),
      state: z
        .enum(["queued", "dry-run", "repeated", "empty"])
        .describe("`repeated`: this statement went out before. `empty`: nothing was sent"),
      messageId: z.string().nullable(),
      records: z.number().int(),
      total: z.string().optional().describe("Of a statement, in francs"),
    }),
  ),
  findings: z.array(findingSchema).describe("Warnings"),
});

export type ListResult = z.output<typeof listResultSchema>;

export interface List {
  kind: RpKind;
  partnerId: string;
  /** The request that it answers, whose process id it takes. */
  answers?: Pick<Waiting, "messageId" | "number">;
  /** The content without its records, as the ledger keeps it. */
  frame: object;
  /** The rest of the content. `stream` wraps the pages of each run of records. */
  body(
    stream: (
      pages: AsyncIterable<object[]>,
      wrap: (page: object[]) => object,
    ) => AsyncIterable<object>,
  ): object;
}

/** Streams one big list into a package of its own and queues that, without waiting for the batch. */
export async function sendList(
  gateway: Gateway,
  tx: Db,
  book: ActingBook,
  list: List,
  { dryRun }: Changing,
): Promise<{ sent: ListResult["lists"][number]; messageRow: string | null }> {
  const { config, clock, archive } = gateway;
  const { kind, partnerId, frame } = list;
  const type = asConfigured(rpTypes[kind], config);
  const postings = await Postings.open(gateway, tx, book);
  const id = newId();
  const number = list.answers?.number ?? (await postings.nextNumber(partnerId, "reference"));
  const now = clock.now();
  const header = rpHeader(
    type,
    { book, sender: book.participant, now },
    { partnerId, messageId: id, number, referenceMessageId: list.answers?.messageId ?? null },
  );

  let records = 0;
  async function* stream(pages: AsyncIterable<object[]>, wrap: (page: object[]) => object) {
    for await (const page of pages) {
      records += page.length;
      if (config.schemas.folder && page.length > 0) {
        // libxml2 cannot hold a whole list, so each page is checked as a list of its own.
        const xml = writeMessage(type, {
          header,
          content: { [kind]: { ...frame, ...wrap(page) } },
        });
        const faults = await checkAgainstXsd(
          config.schemas.folder,
          type.namespace,
          Buffer.from(xml),
        );
        const findings = sendingFindings(faults.slice(0, config.limits.findings), type);
        if (hasErrors(findings)) throw new RuleRefusal(findings);
      }
      yield* page;
    }
  }
  const content = () =>
    streamList(type, { header, content: { [kind]: { ...frame, ...list.body(stream) } } });
  const packed = await packPayload(gateway, id, [
    { path: bundleFileNamer()(kind, number), content },
  ]);
  const state = records === 0 && type.list?.required ? "empty" : dryRun ? "dry-run" : "queued";
  if (state !== "queued") {
    await archive.remove(id);
    return { sent: { recipientId: partnerId, state, messageId: null, records }, messageRow: null };
  }

  const { participantId, test } = book;
  const { messageType } = type;
  const message: Message = {
    ...{ header, content: { [kind]: frame }, findings: [], recordCount: String(records) },
    ...(test && { test }),
  };
  await postings.write();
  await inSedexSpan("queue outbox", { parent: null }, () =>
    queuePackage(gateway, tx, packed, { participantId, partnerId, messageType, test }),
  );
  const [row] = await insertMessages(
    tx,
    { direction: "out", packageId: id, participantId, at: now },
    [
      {
        state: "outgoing",
        entry: 0,
        partnerId,
        messageType,
        message,
        outline: outlineOf(message),
        digest: packed.sha256,
      },
    ],
  );
  // The validate worker makes its people findable, after the book has been unlocked.
  await addWork(tx, { queue: "validate", subject: id, traceparent: currentTraceparent() });
  if (row && type.rp?.daysToAnswer) {
    const awaited = [{ messageRow: row.id, kind, messageId: id }];
    await insertAwaited(tx, book, { packageId: id, partnerId }, awaited);
  }
  const sent = { recipientId: partnerId, state, messageId: id, records } as const;
  return { sent, messageRow: row?.id ?? null };
}
