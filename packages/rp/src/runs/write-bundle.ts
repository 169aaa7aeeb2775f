import { setImmediate as breathe } from "node:timers/promises";
import type { ZipInput } from "@weibel/codec";
import {
  assignAnswers,
  type Book,
  type Db,
  type Group,
  insertAwaited,
  insertBundle,
  insertMessages,
  type NewMessage,
  newId,
  type Outgoing,
  recordPayload,
  takeOutgoing,
} from "@weibel/ledger";
import { asConfigured, checkAgainstXsd, packPayload, queuePackage } from "@weibel/operations";
import {
  bundleFileNamer,
  DAYS_TO_ANSWER,
  type Message,
  type MessageType,
  outlineOf,
  type RpKind,
  rpTypes,
  writeMessage,
} from "@weibel/rules";
import { findParticipant, type Gateway, OperatorError, withRoomyHeap } from "@weibel/runtime";
import { words } from "@weibel/words";
import { readAhead } from "../requests/read-ahead.js";
import { rpHeader } from "./header.js";

/** Writing never waits for the disk, and health checks and job locks need the event loop. */
const BREATHE_EVERY = 50;

/** Packs these queued messages into one flat zip (§4.3.6), and hands it to dispatch. */
export async function writeBundle(gateway: Gateway, tx: Db, frozen: Frozen, ids: BigInt64Array) {
  const { config, clock } = gateway;
  const { book, group, runId } = frozen;
  const { participantId, test } = book;
  const { partnerId, messageType } = group;
  const sender = findParticipant(config, participantId);
  if (!sender) throw new OperatorError(words.rpFailures.noParticipant({ participantId }));
  const from = { book, sender, now: clock.now() };
  const packageId = newId();
  const batch = { direction: "out", packageId, participantId, at: from.now } as const;
  const nameOf = bundleFileNamer();
  const types = new Map<RpKind, MessageType>();
  const answered: string[] = [];
  let messages = 0;

  async function compose(outgoing: Outgoing): Promise<ZipInput & { row: NewMessage }> {
    const { kind, number } = outgoing;
    const type = types.get(kind) ?? asConfigured(rpTypes[kind], config);
    types.set(kind, type);
    const content = { [kind]: outgoing.content };
    const message: Message = {
      header: rpHeader(type, from, outgoing),
      content,
      findings: [],
      ...(test && { test }),
    };
    const xml = Buffer.from(writeMessage(type, message));
    const faults = await checkAgainstXsd(config.schemas.folder, type.namespace, xml);
    const fault = faults.find(({ rule }) => rule === "xsd.invalid");
    if (fault) {
      const { path, message, text: detail = message } = fault;
      const { messageId } = outgoing;
      throw new OperatorError(words.rpFailures.invalidMessage({ messageId, path, detail }));
    }
    const entry = messages++;
    if (entry % BREATHE_EVERY === 0) await breathe();
    const outline = outlineOf(message);
    const row = {
      state: "outgoing",
      entry,
      partnerId,
      messageType,
      message,
      outline,
      digest: "",
      requestRow: outgoing.requestRow,
    } as const;
    return { path: nameOf(kind, number), content: xml, row };
  }

  async function record(page: Outgoing[], rows: NewMessage[]): Promise<void> {
    const requests = new Map<string | null, Outgoing>(
      page.filter(({ kind }) => kind in DAYS_TO_ANSWER).map((each) => [each.messageId, each]),
    );
    const awaited = (await insertMessages(tx, batch, rows)).flatMap(({ id, messageId }) => {
      const request = requests.get(messageId);
      return request ? { kind: request.kind, messageId: request.messageId, messageRow: id } : [];
    });
    await insertAwaited(tx, book, { packageId, partnerId }, awaited);
    answered.push(...page.flatMap(({ requestRow }) => requestRow ?? []));
  }

  /** PostgreSQL records one page while we write the XML of the next. */
  async function* files(): AsyncGenerator<ZipInput> {
    let recording = Promise.resolve();
    try {
      for await (const page of readAhead(takeOutgoing(tx, ids))) {
        const rows: NewMessage[] = [];
        for (const outgoing of page) {
          const file = await compose(outgoing);
          rows.push(file.row);
          yield file;
        }
        await recording;
        recording = record(page, rows);
        // It is awaited later; until then a failure must not count as unhandled.
        recording.catch(() => {});
      }
    } finally {
      await recording;
    }
  }

  // The package comes first, since its messages are recorded while the zip is written.
  await queuePackage(
    gateway,
    tx,
    { id: packageId, size: 0, sha256: "" },
    { participantId, partnerId, messageType, test },
  );
  await recordPayload(tx, await withRoomyHeap(() => packPayload(gateway, packageId, files())));
  await insertBundle(tx, { packageId, runId, messages });
  await assignAnswers(tx, packageId, answered);
}

export interface Frozen {
  runId: string;
  book: Book;
  group: Group;
  through: string;
}
