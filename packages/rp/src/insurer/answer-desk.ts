import {
  type Book,
  closeReactionsAbout,
  type Db,
  insertReactions,
  type NewReaction,
  namesakesOf,
  passOver,
  type Register,
  removeDeadlines,
  withReactions,
} from "@weibel/ledger";
import {
  type Answer,
  type AnswerRow,
  answerMessage,
  contractsWithin,
  daysOf,
  decideDecree,
  decideStop,
  decreesOf,
  type Insured,
  insuranceDataOn,
  insuranceResults,
  LEGACY,
  lacksPremium,
  mutationsAfterConfirming,
  type pv,
  withinLimits,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { cantonOf, wantsSupplementaryData } from "../books/books.js";
import { Postings } from "../books/postings.js";
import { deadlineEvent } from "../runs/deadlines.js";
import {
  contentOf,
  type Decidable,
  messageDateOf,
  personOf,
  type Query,
  type RpRequest,
  sendingDayOf,
} from "./requests.js";

/** An insurer's desk: it decides a page of requests from the register, and records their answers. */
export class AnswerDesk {
  readonly #gateway: Gateway;
  readonly #postings: Postings;
  readonly #register: Register;
  readonly #namesakes: Map<string, string>;
  readonly #done: RpRequest[] = [];
  readonly #left: Decidable[] = [];
  readonly #reactions: NewReaction[] = [];
  readonly #unanswerable: string[] = [];

  private constructor(
    gateway: Gateway,
    postings: Postings,
    register: Register,
    namesakes: Map<string, string>,
  ) {
    this.#gateway = gateway;
    this.#postings = postings;
    this.#register = register;
    this.#namesakes = namesakes;
  }

  /** The `register` has been read for all whom the requests are about, and may be for more. */
  static async open(
    gateway: Gateway,
    tx: Db,
    book: Book,
    requests: readonly RpRequest[],
    register: Register,
  ) {
    const postings = await Postings.open(gateway, tx, book, register.numbers);
    const strangers = requests.map(personOf).filter(({ vn }) => !register.get(vn));
    return new AnswerDesk(gateway, postings, register, await namesakesOf(tx, book, strangers));
  }

  /** For a desk that was opened before the other's answers were written. */
  numberAfter(other: AnswerDesk): void {
    this.#postings.numberAfter(other.#postings);
  }

  insuredFor(request: RpRequest): Insured | undefined {
    return this.#register.get(personOf(request).vn);
  }

  /** Names the requests that must keep their order: one agency's about one person (§3.2.13). */
  lineOf({ partnerId, vn }: { partnerId: string; vn: string }): string {
    const { partners, numbers } = this.#postings.accounts;
    return `${partners.present(partnerId)} ${numbers.first(vn)}`;
  }

  /** Whether it is a capped decree, and the register lacks the premium of one of its months. */
  lacksPremiumFor(request: Decidable): boolean {
    if (request.kind !== "decree" || !request.content.limitation) return false;
    return lacksPremium(this.insuredFor(request), daysOf(request.content));
  }

  /** What a person must find out before this answer can go. */
  whatLacks(request: Decidable, { reason, agency }: Answer): NewReaction["kind"] | undefined {
    if (request.kind === "decree" && reason === "6" && !agency) return "canton-unknown";
    return !reason && this.lacksPremiumFor(request) ? "premium-unknown" : undefined;
  }

  decreesFor(request: RpRequest) {
    return decreesOf(this.#postings.entriesOf(personOf(request).vn));
  }

  /** What the register and the ledger say to a decree or a stop. */
  decide(request: Decidable): Answer {
    const { config } = this.#gateway;
    const agencyId = this.#agencyOf(request);
    const facts = {
      agencyId,
      messageDate: messageDateOf(request),
      decrees: this.decreesFor(request),
    };
    if (request.kind === "stop") return decideStop(request.content, facts);
    return decideDecree(request.content, {
      insured: this.insuredFor(request),
      hasNamesake: this.#namesakes.has(request.content.person.vn),
      supplementaryData: this.#wantsSupplementaryData(request),
      cantonOf: (id) => cantonOf(config, id),
      ...facts,
    });
  }

  /** Of the first contract that touches the decree, whatever else speaks against it. */
  insuranceDataFor(request: Decidable & { kind: "decree" }): pv.InsuranceData | undefined {
    const { begin, end } = daysOf(request.content);
    const [contract] = contractsWithin(this.insuredFor(request), { begin, end });
    return contract && insuranceDataOn(contract, begin, true);
  }

  contractsFor(query: Query) {
    const supplementary = this.#wantsSupplementaryData(query);
    return insuranceResults(this.insuredFor(query), daysOf(query.content), supplementary);
  }

  /** Without the supplementary data, unless the agency has asked for it (§3.2.15). */
  asAgreed(request: RpRequest, data: pv.InsuranceData): pv.InsuranceData {
    const { premium, accident, contractStartDate, contractEndDate } = data;
    const basic = { premium, accident, contractStartDate, contractEndDate };
    return this.#wantsSupplementaryData(request) ? data : basic;
  }

  /** Whether the ledger holds another answer to this request. */
  contradicts(vn: string, { messageId, answer, reason }: AnswerRow): boolean {
    const entry = this.#postings.entriesOf(vn).find((known) => known.messageId === messageId);
    if (!entry) return false;
    return (
      (entry.outcome === "confirmed") !== (answer === "confirm") || entry.answer?.reason !== reason
    );
  }

  /** `outOfTurn`: lower numbers of its sender, about other people, are still in line. */
  async answer(request: Decidable, answer: Answer, { outOfTurn = false } = {}): Promise<void> {
    const postings = this.#postings;
    const { partnerId, number, messageId, messageRow } = request;
    const outcome = answer.reason ? "rejected" : "confirmed";
    const insured = this.insuredFor(request);
    const what = contentOf(request, insured?.person);
    const dates = { datedOn: sendingDayOf(request, postings.today), answeredOn: postings.today };
    postings.post({ partnerId, number, messageId, outcome, answer, ...dates, ...what });
    postings.queue(Object.assign(answerMessage(what, answer), this.#replyTo(request)));
    const detail = { senderId: partnerId, messageId, number };
    postings.emitEvent({
      type: `rp.${what.kind}-${outcome}`,
      messageRow,
      detail: { reason: answer.reason, ...detail },
    });
    const isInTurn = number !== LEGACY && !outOfTurn && request.passedOverIn === null;
    if (isInTurn && !(await postings.receive(partnerId, number, request.era))) {
      postings.emitEvent({ type: "rp.out-of-sequence", messageRow, detail });
    }
    this.#done.push(request);

    if (what.kind !== "decree" || answer.reason || !insured) return;
    const supplementary = this.#wantsSupplementaryData(request);
    for (const content of mutationsAfterConfirming(what.content, insured, supplementary)) {
      await postings.initiate(this.#agencyOf(request), { kind: "mutation", content });
    }
  }

  /** One message for each contract, and none for a stranger (§3.6.2). */
  answerQuery(
    query: Query,
    results: { person: pv.Person; insuranceData: pv.InsuranceData }[],
  ): void {
    const { partnerId, messageId, messageRow } = query;
    for (const { person, insuranceData } of results) {
      const content = { person: withinLimits(person), insuranceData };
      this.#postings.queue({ kind: "insuranceQueryResult", content, ...this.#replyTo(query) });
    }
    const detail = { senderId: partnerId, messageId, contracts: String(results.length) };
    this.#postings.emitEvent({ type: "rp.query-answered", messageRow, detail });
    if (results.length === 0) this.#unanswerable.push(messageRow);
    this.#done.push(query);
  }

  /** The answers are written when `turn` has come. */
  async close(turn?: Promise<void>): Promise<void> {
    const { tx } = this.#postings;
    for (const deadline of await removeDeadlines(tx, this.#unanswerable)) {
      this.#postings.emitEvent(deadlineEvent("lapsed", deadline));
    }
    await this.#postings.write(this.#done, turn);
    const waited = this.#done.flatMap((done) => (done.passedOverIn ? done.messageRow : []));
    await closeReactionsAbout(tx, this.#postings.book, waited, this.#gateway.clock.now());
  }

  /** Leaves a request in line. A person is told of it if it is `lacking` something. */
  leave(request: Decidable, lacking: NewReaction["kind"] | undefined): void {
    this.#left.push(request);
    if (request.kind !== "decree" || !lacking) return;
    const { partnerId, messageRow, messageId } = request;
    const { decreeId, person, beginMonth, endMonth } = request.content;
    const about = { partnerId, messageRow, messageId, vn: person.vn, decreeId };
    this.#reactions.push({ kind: lacking, ...about, beginMonth, endMonth, detail: {} });
  }

  /** Keeps what was left out of the rest of this run, and tells of each once. */
  async passOver(runId: string): Promise<void> {
    const { tx, book } = this.#postings;
    const reported = await withReactions(tx, book, this.#reactions);
    const unreported = this.#reactions.filter(({ messageRow }) => !reported.has(messageRow));
    await insertReactions(tx, book, unreported, this.#gateway.clock.now());
    await passOver(tx, this.#left, runId);
  }

  #agencyOf({ partnerId }: RpRequest): string {
    return this.#postings.accounts.partners.present(partnerId);
  }

  #wantsSupplementaryData(request: RpRequest): boolean {
    return wantsSupplementaryData(this.#gateway.config, this.#agencyOf(request));
  }

  #replyTo(request: RpRequest) {
    const { partnerId, number, messageRow, messageId } = request;
    return {
      partnerId,
      number,
      vn: personOf(request).vn,
      requestRow: messageRow,
      referenceMessageId: messageId,
    };
  }
}
