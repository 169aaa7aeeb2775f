import {
  type Accounts,
  type Book,
  type BookEvent,
  type CounterName,
  type Db,
  type JournalLine,
  type NewEntry,
  type NewOutgoing,
  newId,
  type People,
  raiseCounter,
  readAccounts,
  readCounter,
  type Waiting,
  writePosted,
} from "@weibel/ledger";
import { type Entry, type EntryContent, subjectOf, zurichDay } from "@weibel/rules";
import { currentTraceparent, type Gateway } from "@weibel/runtime";

/** Process ids of queries and lists, far from the usual sequence numbers. */
const REFERENCES_FROM = 900_000_000_000_001n;

/** What one step adds to a book. It reads its own additions, and writes them together. */
export class Postings {
  readonly tx: Db;
  readonly book: Book;
  readonly today: string;
  /** As they were when the step began. */
  readonly accounts: Accounts;
  readonly #at: Date;
  readonly #numbersFrom: bigint;
  readonly #journalId: number | null;
  readonly #entries = new Map<string, Entry[]>();
  readonly #counters = new Map<string, { partnerId: string; name: CounterName; last: bigint }>();
  readonly #added: NewEntry[] = [];
  readonly #outgoing: NewOutgoing[] = [];
  readonly #events: BookEvent[] = [];

  private constructor(
    { clock, config }: Gateway,
    tx: Db,
    book: Book,
    accounts: Accounts,
    line: JournalLine | undefined,
  ) {
    this.tx = tx;
    this.book = book;
    this.accounts = accounts;
    this.#at = clock.now();
    this.today = zurichDay(this.#at);
    this.#numbersFrom = BigInt(config.rp.numbersFrom);
    this.#journalId = line?.id ?? null;
  }

  /** For these people. What is posted names the journal's `line`, if there is one. */
  static async open(gateway: Gateway, tx: Db, book: Book, people: People = [], line?: JournalLine) {
    const accounts = await readAccounts(tx, book, people, zurichDay(gateway.clock.now()));
    return new Postings(gateway, tx, book, accounts, line);
  }

  entriesOf(vn: string): readonly Entry[] {
    return this.#entries.get(this.accounts.numbers.first(vn)) ?? this.accounts.entriesOf(vn);
  }

  post(entry: Entry, journalId = this.#journalId): void {
    const { partners, numbers } = this.accounts;
    const { vn } = subjectOf(entry).person;
    const { partnerId, datedOn } = entry;
    const era = partners.eraOf(partnerId, datedOn);
    const read = Object.assign({}, entry, { partnerId: partners.present(partnerId), era });
    this.#entries.set(numbers.first(vn), [...this.entriesOf(vn), read]);
    this.#added.push(Object.assign({}, entry, { journalId }));
  }

  queue(message: Omit<NewOutgoing, "messageId">): string {
    const messageId = newId();
    this.#outgoing.push({ messageId, ...message });
    return messageId;
  }

  emitEvent(event: BookEvent): void {
    this.#events.push(event);
  }

  /** Numbers a decree, a stop or a mutation, posts it, and queues it for the next batch. */
  async initiate(
    partnerId: string,
    what: EntryContent,
    journalId = this.#journalId,
  ): Promise<Entry> {
    const number = await this.nextNumber(partnerId, "sent");
    const messageId = this.queue({ partnerId, number, vn: subjectOf(what).person.vn, ...what });
    const settled = what.kind === "mutation";
    const entry: Entry = {
      partnerId,
      number,
      messageId,
      datedOn: this.today,
      answer: null,
      outcome: settled ? "confirmed" : null,
      answeredOn: settled ? this.today : null,
      ...what,
    };
    this.post(entry, journalId);
    return entry;
  }

  /** Each recipient has a sequence of their own, and so sees no gaps (§3.2.13). */
  async nextNumber(partnerId: string, name: "sent" | "reference"): Promise<string> {
    const first = name === "sent" ? this.#numbersFrom : REFERENCES_FROM;
    const counter = await this.#counter(partnerId, name);
    counter.last = counter.last < first ? first : counter.last + 1n;
    return String(counter.last);
  }

  /** Goes on from the numbers of a step that is not written yet, and will be before this one. */
  numberAfter(earlier: Postings): void {
    for (const [key, counter] of earlier.#counters) this.#counters.set(key, { ...counter });
  }

  /** Notes that a partner's number is processed. Gives false if a higher one of its era was before it. */
  receive(partnerId: string, number: string, era: string): Promise<boolean> {
    return this.reach(partnerId, `received${era}`, number);
  }

  /** Notes that a number is taken. Gives false if a higher one was before it. */
  async reach(partnerId: string, name: CounterName, number: string): Promise<boolean> {
    const counter = await this.#counter(partnerId, name);
    if (BigInt(number) < counter.last) return false;
    counter.last = BigInt(number);
    return true;
  }

  /** The `applied` messages leave the line. Nothing is written before `turn` has come. */
  async write(applied: readonly Waiting[] = [], turn?: Promise<void>): Promise<void> {
    const { tx, book } = this;
    const posted = {
      entries: this.#added,
      outgoing: this.#outgoing,
      events: this.#events,
      applied,
    };
    await writePosted(tx, book, posted, { at: this.#at, traceparent: currentTraceparent() }, turn);
    for (const counter of this.#counters.values()) await raiseCounter(tx, book, counter);
  }

  async #counter(partnerId: string, name: CounterName) {
    const key = `${partnerId} ${name}`;
    const counter = this.#counters.get(key) ?? {
      ...{ partnerId, name },
      last: await readCounter(this.tx, this.book, partnerId, name),
    };
    this.#counters.set(key, counter);
    return counter;
  }
}
