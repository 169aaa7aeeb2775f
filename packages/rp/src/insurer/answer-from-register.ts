import { setImmediate as breathe } from "node:timers/promises";
import {
  type AhvNumbers,
  type Book,
  type Db,
  type Line,
  passedOver,
  type Reading,
  type RunCounts,
  readRegister,
  type Waiting,
  waitingWithStops,
} from "@weibel/ledger";
import { type Gateway, OperatorError } from "@weibel/runtime";
import { words } from "@weibel/words";
import { readAhead } from "../requests/read-ahead.js";
import { isLastingFailure } from "../runs/runs.js";
import { AnswerDesk } from "./answer-desk.js";
import { type Decidable, personOf, type RpRequest, requestOf } from "./requests.js";

// The answer to a decree depends on what came before it for the same person, from any canton. So
// requests are decided one by one, each seeing the answers before it. One that cannot be decided
// holds up that agency's later requests about that person, and no others.

/** The ledger gets its next statement only while the event loop turns. */
const BREATHE_EVERY = 25;

interface Turn extends Line {
  gateway: Gateway;
  tx: Db;
  /** For what the transaction does not change. */
  beside: Reading;
}

type Counts = RunCounts & { left: number };

/**
 * An insurer's part: decides each request in turn, and queues its answer. While one page is decided,
 * PostgreSQL writes the one before, and on another connection looks up the people of the next.
 */
export async function answerFromRegister(
  turn: Turn,
  pages: AsyncIterable<Waiting[]>,
  counts: Counts,
): Promise<void> {
  async function* lookedUp() {
    for await (const page of pages) yield lookUp(turn, page);
  }
  let recent: LookedUp[] = [];
  let writing: Promise<void> | undefined;
  try {
    for await (let next of readAhead(lookedUp())) {
      // It was looked up before the last two were written, and may have missed their answers.
      if (recent.some(({ vns }) => [...next.vns].some((vn) => vns.has(vn)))) {
        await writing;
        next = await lookUp(turn, next.page);
      }
      const { desk } = next;
      if (recent[0]) desk.numberAfter(recent[0].desk);
      await decideAll(next, counts);
      const before = writing;
      writing = desk.close(before).then(() => desk.passOver(turn.runId));
      // It is awaited later; until then a failure must not count as unhandled.
      writing.catch(() => {});
      await before;
      recent = [next, ...recent.slice(0, 1)];
    }
  } finally {
    await writing;
  }
}

/** All that the ledger knows about the people of a page. */
async function lookUp({ gateway, tx, beside, book, runId }: Turn, page: Waiting[]) {
  const requests = page.map(applicable);
  const named = requests.map((request) => personOf(request).vn);
  // No run changes the register, and the book's lock keeps everyone else from it.
  const register = await beside((db) => readRegister(db, book, named));
  const { numbers } = register;
  const [others, passed] = await Promise.all([
    othersUpToTheirStops(tx, book, numbers, page),
    passedOver(tx, book, numbers.all, runId),
  ]);
  const all = [...requests, ...[...others.values()].flat()];
  const desk = await AnswerDesk.open(gateway, tx, book, all, register);
  return {
    ...{ page, requests, desk, vns: new Set(numbers.all) },
    /** The lines in which a request has been left for a person. */
    heldUp: new Set(passed.map((row) => desk.lineOf(row))),
    /** Gives, once, the requests of other senders that go before a decree for this person. */
    aheadOf: (vn: string) => others.get(numbers.first(vn))?.splice(0),
  };
}

type LookedUp = Awaited<ReturnType<typeof lookUp>>;

/** A kind that is lined up and that nothing here applies would be read again without end. */
function applicable(waiting: Waiting): RpRequest {
  const request = requestOf(waiting);
  if (!request) throw new OperatorError(words.rpFailures.notApplicable);
  return request;
}

async function decideAll({ desk, requests, heldUp, aheadOf }: LookedUp, counts: Counts) {
  async function answer(request: Decidable, outOfTurn = false): Promise<void> {
    const { vn } = personOf(request);
    // After a move, the old canton's stop frees the months for the new canton's decree. Numbers
    // order only one sender's messages, so the stop is fetched ahead.
    const ahead = request.kind === "decree" ? aheadOf(vn) : undefined;
    for (const other of ahead ?? []) await answer(other, true);
    const line = desk.lineOf({ partnerId: request.partnerId, vn });
    const decided = desk.decide(request);
    const lacking = desk.whatLacks(request, decided);
    if (heldUp.has(line) || lacking) {
      heldUp.add(line);
      desk.leave(request, lacking);
      counts.left += 1;
      return;
    }
    await desk.answer(request, decided, { outOfTurn });
    counts.processed += 1;
    counts[decided.reason ? "declined" : "confirmed"] += 1;
  }
  for (const [index, request] of requests.entries()) {
    if (index % BREATHE_EVERY === 0) await breathe();
    if (request.kind === "insuranceQuery") {
      desk.answerQuery(request, desk.contractsFor(request));
      counts.processed += 1;
    } else await answer(request);
  }
}

/** By person: each other sender's requests, in their order, up to and with its last stop. */
async function othersUpToTheirStops(tx: Db, book: Book, numbers: AhvNumbers, page: Waiting[]) {
  const vns = page.flatMap(({ kind, vn }) => (kind === "decree" && vn) || []);
  const [first] = page;
  const waiting = first
    ? await waitingWithStops(tx, book, numbers.ofAll(vns), first.partnerId)
    : [];
  const lines = new Map<string, Waiting[]>();
  for (const each of waiting) {
    const key = `${each.vn} ${each.partnerId}`;
    lines.set(key, [...(lines.get(key) ?? []), each]);
  }
  const byPerson = new Map<string, Decidable[]>();
  for (const line of lines.values()) {
    const upToLastStop = line.slice(0, line.findLastIndex(({ kind }) => kind === "stop") + 1);
    for (const request of readable(upToLastStop)) {
      const vn = numbers.first(personOf(request).vn);
      byPerson.set(vn, [...(byPerson.get(vn) ?? []), request]);
    }
  }
  return byPerson;
}

/** What cannot be read fails in its own sender's turn, and holds up no other. */
function readable(line: Waiting[]): Decidable[] {
  try {
    return line
      .flatMap((waiting) => requestOf(waiting) ?? [])
      .filter((request) => request.kind !== "insuranceQuery");
  } catch (error) {
    if (isLastingFailure(error)) return [];
    throw error;
  }
}
