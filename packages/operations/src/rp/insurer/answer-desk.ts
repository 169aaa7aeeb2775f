import {
  type Book,
  type Db,
  insuredOf,
  removeDeadlines,
  removeWaiting,
  withNamesakes,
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
  type EntryContent,
  type Insured,
  insuranceDataOn,
  insuranceResults,
  LEGACY,
  mutationsAfterConfirming,
  type pv,
  withinLimits,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { cantonOf, wantsSupplementaryData } from "../books.js";
import { Postings } from "../postings.js";
import { deadlineEvent } from "../runs/deadlines.js";

import {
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
  readonly #register: Map<string, Insured>;
  readonly #namesakes: Set<string>;
  readonly #done: RpRequest[] = [];
  readonly #unanswerable: string[] = [];

  private constructor(
    gateway: Gateway,
    postings: Postings,
    register: Map<string, Insured>,
    namesakes: Set<string>,
  ) {
    this.#gateway = gateway;
    this.#postings = postings;
    this.#register = register;
    this.#namesakes = namesakes;
  }

  static async open(
    gateway: Gateway,
    tx: Db,
    book: Book,
    requests: readonly RpRequest[],
    others: string[] = [],
  ) {
    const people = requests.map(personOf);
    const vns = people.map(({ vn }) => vn);
    const register = await insuredOf(tx, book, vns);
    const strangers = people.filter(({ vn }) => !register.has(vn));
    const postings = await new Postings(gateway, tx, book).load([...vns, ...others]);
    return new AnswerDesk(gateway, postings, register, await withNamesakes(tx, book, strangers));
  }

  insuredFor(request: RpRequest): Insured | undefined {
    return this.#register.get(personOf(request).vn);
  }

  decreesFor(request: RpRequest) {
    return decreesOf(this.#postings.entriesOf(personOf(request).vn));
  }

  /** What the register and the ledger say to a decree or a stop. */
  decide(request: Decidable): Answer {
    const { config } = this.#gateway;
    const agencyId = request.partnerId;
    const facts = {
      agencyId,
      messageDate: messageDateOf(request),
      decrees: this.decreesFor(request),
    };
    if (request.kind === "stop") return decideStop(request.content, facts);
    return decideDecree(request.content, {
      ...facts,
      insured: this.insuredFor(request),
      hasNamesake: this.#namesakes.has(request.content.person.vn),
      supplementaryData: wantsSupplementaryData(config, agencyId),
      cantonOf: (id) => cantonOf(config, id),
    });
  }

  /** Of the first contract that touches the decree, whatever else speaks against it. */
  insuranceDataFor(request: Decidable & { kind: "decree" }): pv.InsuranceData | undefined {
    const { begin, end } = daysOf(request.content);
    const [contract] = contractsWithin(this.insuredFor(request), { begin, end });
    return contract && insuranceDataOn(contract, begin, true);
  }

  contractsFor(query: Query) {
    const supplementary = wantsSupplementaryData(this.#gateway.config, query.partnerId);
    return insuranceResults(this.insuredFor(query), daysOf(query.content), supplementary);
  }

  /** Without the supplementary data, unless the agency has asked for it (§3.2.15). */
  asAgreed({ partnerId }: RpRequest, data: pv.InsuranceData): pv.InsuranceData {
    const { premium, accident, contractStartDate, contractEndDate } = data;
    const basic = { premium, accident, contractStartDate, contractEndDate };
    return wantsSupplementaryData(this.#gateway.config, partnerId) ? data : basic;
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
    const what: EntryContent =
      request.kind === "stop"
        ? { kind: "stop", content: request.content }
        : { kind: "decree", content: request.content };
    const dates = { datedOn: sendingDayOf(request, postings.today), answeredOn: postings.today };
    postings.post({ ...what, partnerId, number, messageId, outcome, answer, ...dates });
    postings.queue({ ...answerMessage(what, answer), ...this.#replyTo(request) });
    const detail = { senderId: partnerId, messageId, number };
    postings.tell({
      type: `rp.${what.kind}-${outcome}`,
      messageRow,
      detail: { ...detail, reason: answer.reason },
    });
    if (number !== LEGACY && !outOfTurn && !(await postings.reach(partnerId, "received", number))) {
      postings.tell({ type: "rp.out-of-sequence", messageRow, detail });
    }
    this.#done.push(request);

    const insured = this.insuredFor(request);
    if (what.kind !== "decree" || answer.reason || !insured) return;
    const supplementary = wantsSupplementaryData(this.#gateway.config, partnerId);
    for (const content of mutationsAfterConfirming(what.content, insured, supplementary)) {
      await postings.initiate(partnerId, { kind: "mutation", content });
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
    this.#postings.tell({ type: "rp.query-answered", messageRow, detail });
    if (results.length === 0) this.#unanswerable.push(messageRow);
    this.#done.push(query);
  }

  async close(): Promise<void> {
    const { tx } = this.#postings;
    for (const deadline of await removeDeadlines(tx, this.#unanswerable)) {
      this.#postings.tell(deadlineEvent("lapsed", deadline));
    }
    await this.#postings.write();
    await removeWaiting(tx, this.#done);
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
