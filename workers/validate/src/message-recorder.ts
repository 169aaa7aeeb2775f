import { setImmediate as breathe } from "node:timers/promises";
import type { Envelope } from "@weibel/codec";
import {
  type Db,
  findClaimHolders,
  findPassedOn,
  insertMessages,
  type MessageBatch,
  type NewMessage,
  newId,
  type Package,
  takeBackClaims,
} from "@weibel/ledger";
import {
  type ContainedMessage,
  checkSamePerson,
  claimOf,
  hasCases,
  takeUp,
} from "@weibel/operations";
import {
  escalate,
  type Family,
  fault,
  findingOf,
  hasErrors,
  isPremiumReduction,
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
    const { envelope, participantId } = this.#arrived;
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
      claim: accepted ? claimOf(participantId, envelope.senderId, checked) : undefined,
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
    const { repeats, corrected } = await this.#sortOut(
      rows.filter(({ entry }) => !inserted.has(entry)),
    );
    await insertMessages(this.#tx, this.#batch, repeats);
    for (const { state } of [...rows.filter(({ entry }) => inserted.has(entry)), ...repeats]) {
      if (state === "accepted" || state === "duplicate" || state === "rejected")
        this.#counts[state] += 1;
    }
    if (corrected.length > 0) await this.#write(corrected);
  }

  async #takeUp(id: string, row: Row): Promise<void> {
    const { participantId, at } = this.#batch;
    const referenceEnvelopeId = this.#arrived.envelope.referenceMessageId;
    const position = this.#takenUp++;
    await takeUp(this.#tx, { ...row, row: id, participantId, referenceEnvelopeId, position }, at);
    if (row.family === "eform") this.#routed += 1;
  }

  /** Of rows whose claim is taken: the repeats, and the sound copies of what a person has passed on. */
  async #sortOut(rows: Row[]): Promise<{ repeats: NewMessage[]; corrected: Row[] }> {
    const [repeats, corrected, lent]: [NewMessage[], Row[], string[]] = [[], [], []];
    if (rows.length === 0) return { repeats, corrected };
    const holders = await findClaimHolders(
      this.#tx,
      rows.flatMap(({ claim }) => claim ?? []),
    );
    const differing = rows.filter(({ claim, digest }) => holders.get(claim)?.digest !== digest);
    const ids = differing.flatMap(({ outline }) => outline.header.messageId ?? []);
    const passedOn =
      ids.length > 0 ? await findPassedOn(this.#tx, this.#batch.participantId, ids) : [];
    for (const row of rows) {
      const first = holders.get(row.claim);
      const twin =
        first?.digest === row.digest
          ? first
          : passedOn.find(
              ({ digest, partnerId }) => digest === row.digest && partnerId === row.partnerId,
            );
      const repeat = {
        ...row,
        claim: undefined,
        deliveryId: undefined,
        duplicateOf: (twin ?? first)?.id,
      };
      if (twin) repeats.push({ ...repeat, state: "duplicate" });
      else if (first?.resolution) {
        corrected.push(row);
        lent.push(first.id);
      } else {
        const conflict = findingOf(
          fault("message.conflict", "header.messageId", words.arrivals.messageIdUsed),
        );
        const findings = [conflict, ...row.message.findings];
        repeats.push({ ...repeat, state: "rejected", message: { ...row.message, findings } });
      }
    }
    if (lent.length > 0) await takeBackClaims(this.#tx, lent);
    return { repeats, corrected };
  }
}
