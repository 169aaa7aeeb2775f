import { setImmediate as breathe } from "node:timers/promises";
import type { Envelope } from "@weibel/codec";
import {
  type Db,
  findClaimHolders,
  insertMessages,
  keyHash,
  type MessageBatch,
  type NewMessage,
  newId,
  type Package,
} from "@weibel/ledger";
import { type ContainedMessage, checkSamePerson, hasCases, takeUp } from "@weibel/operations";
import {
  escalate,
  type Family,
  fault,
  findingOf,
  hasErrors,
  isPremiumReduction,
  isSequenced,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";

// A bundle may hold 60,000 messages, and another worker may be recording copies of them at the same
// moment. So they are written in batches while the next are read, and a unique claim on each
// message's id decides which copy is the first.

export type Arrived = Package & { envelope: Envelope; participantId: string };

type Row = NewMessage & { family: Family | undefined };

const BATCH_ROWS = 500;
const BATCH_BYTES = 4 * 1024 * 1024;
/** Reading never waits for the disk, and health checks and job locks need the event loop. */
const BREATHE_EVERY = 50;

/** Writes a package's messages in batches, and lets the ledger settle which are repeats. */
export class MessageRecorder {
  readonly #counts = { accepted: 0, duplicate: 0, rejected: 0 };
  readonly #tx: Db;
  readonly #arrived: Arrived;
  readonly #batch: MessageBatch;
  readonly #deliveryId: string;
  readonly #keepsBooks: boolean;
  readonly #reject: readonly string[] | undefined;
  readonly #noticeId = newId();
  #takenUp = 0;
  #rows: Row[] = [];
  #routed = 0;
  #bytes = 0;
  #writing: Promise<void> = Promise.resolve();
  #onlyTests: boolean | undefined;

  constructor({ config }: Gateway, tx: Db, arrived: Arrived, at: Date, deliveryId: string) {
    this.#deliveryId = deliveryId;
    this.#keepsBooks = config.rp.books;
    this.#reject = config.receiving.reject;
    this.#tx = tx;
    this.#arrived = arrived;
    this.#batch = {
      direction: "in",
      packageId: arrived.id,
      participantId: arrived.participantId,
      at,
      noticeId: this.#noticeId,
    };
  }

  async add(checked: ContainedMessage): Promise<void> {
    const { type, outline, digest, file, mentions } = checked;
    const { envelope } = this.#arrived;
    const message = await this.#checkPerson(checked);
    const accepted = !hasErrors(message.findings);
    this.#onlyTests = this.#onlyTests !== false && message.test === true;
    this.#bytes += file?.size ?? 0;
    this.#rows.push({
      state: accepted ? "accepted" : "rejected",
      entry: file?.index ?? null,
      partnerId: envelope.senderId,
      messageType: envelope.messageType,
      message,
      outline,
      digest,
      // A rejected message claims nothing, so that its corrected copy gets through.
      claim: accepted ? this.#claimOf(checked) : undefined,
      // A form is delivered only once it is clear that it is ours.
      deliveryId: accepted && type?.family !== "eform" ? this.#deliveryId : undefined,
      family: type?.family,
      mentions,
      forInformation: isPremiumReduction(envelope.messageType) && !(type?.rp && this.#keepsBooks),
    });
    if (this.#rows.length >= BATCH_ROWS || this.#bytes >= BATCH_BYTES) await this.#flush();
    else if (this.#rows.length % BREATHE_EVERY === 0) await breathe();
  }

  async finish() {
    await this.#flush();
    await this.#writing;
    return {
      counts: this.#counts,
      onlyTests: this.#onlyTests === true,
      routed: this.#routed,
      deliveryId: this.#deliveryId,
      noticeId: this.#noticeId,
    };
  }

  /** The one check that needs the ledger: a reply is about the person of the message that it follows. */
  async #checkPerson({ type, message, outline }: ContainedMessage) {
    const family = type?.family;
    if (!hasCases(family)) return message;
    const { participantId, envelope } = this.#arrived;
    await this.#writing;
    const faults = await checkSamePerson(this.#tx, {
      ...{ participantId, partnerId: envelope.senderId, test: message.test === true },
      ...{ direction: "in", family, message, outline },
    });
    const found = faults.map((each) => findingOf(each, type));
    if (found.length === 0) return message;
    return { ...message, findings: escalate([...found, ...message.findings], this.#reject) };
  }

  /** The same sender and message id, and in RP processes 1 to 3 the same decree id (§4.3.13). */
  #claimOf({ type, outline, message }: ContainedMessage): string | undefined {
    const { participantId, envelope } = this.#arrived;
    const { messageId } = outline.header;
    const decreeId = type && isSequenced(type) ? outline.decreeId : undefined;
    return (
      messageId && keyHash(participantId, envelope.senderId, messageId, decreeId, message.test)
    );
  }

  /** PostgreSQL writes one batch while we read the next. */
  async #flush(): Promise<void> {
    const rows = this.#rows;
    this.#rows = [];
    this.#bytes = 0;
    await this.#writing;
    this.#writing = this.#write(rows);
    // The next flush awaits it; until then a failure must not count as unhandled.
    this.#writing.catch(() => {});
  }

  async #write(rows: Row[]): Promise<void> {
    const inserted = new Map(
      (await insertMessages(this.#tx, this.#batch, rows)).map(({ entry, id }) => [entry, id]),
    );
    for (const row of rows) {
      const id = inserted.get(row.entry);
      if (id && row.state === "accepted" && row.family !== "premium-reduction")
        await this.#takeUp(id, row);
    }
    const repeats = await this.#asRepeats(rows.filter(({ entry }) => !inserted.has(entry)));
    await insertMessages(this.#tx, this.#batch, repeats);
    for (const { state } of [...rows.filter(({ entry }) => inserted.has(entry)), ...repeats]) {
      if (state === "accepted" || state === "duplicate" || state === "rejected")
        this.#counts[state] += 1;
    }
  }

  async #takeUp(id: string, row: Row): Promise<void> {
    const { participantId, at } = this.#batch;
    const referenceEnvelopeId = this.#arrived.envelope.referenceMessageId;
    const position = this.#takenUp++;
    await takeUp(this.#tx, { ...row, row: id, participantId, referenceEnvelopeId, position }, at);
    if (row.family === "eform") this.#routed += 1;
  }

  async #asRepeats(rows: NewMessage[]): Promise<NewMessage[]> {
    if (rows.length === 0) return [];
    const holders = await findClaimHolders(
      this.#tx,
      rows.flatMap(({ claim }) => claim ?? []),
    );
    return rows.map((row) => {
      const first = holders.get(row.claim);
      const repeat = { ...row, claim: undefined, deliveryId: undefined, duplicateOf: first?.id };
      if (first?.digest === row.digest) return { ...repeat, state: "duplicate" };
      const conflict = findingOf(
        fault("message.conflict", "header.messageId", words.arrivals.messageIdUsed),
      );
      const findings = [conflict, ...row.message.findings];
      return { ...repeat, state: "rejected", message: { ...row.message, findings } };
    });
  }
}
