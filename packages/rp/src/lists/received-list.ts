import { type Limits, openPayload, type PayloadFile } from "@weibel/codec";
import { type Book, type Db, findPackage, PAGE, type StoredMessage } from "@weibel/ledger";
import { parseAccepted, readRecords } from "@weibel/rules";
import { type Gateway, OperatorError } from "@weibel/runtime";
import { words } from "@weibel/words";
import type { z } from "zod";

/** Streams the records of a list that we have accepted, from the archive. */
export async function* receivedRecords<Schema extends z.ZodType>(
  { archive, config }: Gateway,
  db: Db,
  { packageId, entry }: Pick<StoredMessage, "packageId" | "entry">,
  schema: Schema,
): AsyncGenerator<z.output<Schema>[]> {
  const record = await findPackage(db, packageId);
  if (!record) throw new OperatorError(words.rpFailures.noPackage);
  const payload = await openPayload(archive.dataPathOf(record), config.limits);
  try {
    const file = payload.messages.find(({ index }) => index === entry);
    if (!file) throw new OperatorError(words.rpFailures.notInArchive);
    yield* recordsIn(file, config.limits, schema);
  } finally {
    await payload.close();
  }
}

export async function* recordsIn<Schema extends z.ZodType>(
  file: PayloadFile,
  limits: Limits,
  schema: Schema,
): AsyncGenerator<z.output<Schema>[]> {
  let page: z.output<Schema>[] = [];
  for await (const records of readRecords(file, limits)) {
    for (const json of records) page.push(parseAccepted(schema, json));
    if (page.length < PAGE) continue;
    yield page;
    page = [];
  }
  yield page;
}

export interface ReceivedList {
  gateway: Gateway;
  tx: Db;
  book: Book;
  message: StoredMessage;
}
