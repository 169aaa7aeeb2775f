import {
  AhvNumbers,
  type Book,
  type Db,
  passedOver,
  type Waiting,
  waitingWithStops,
} from "@weibel/ledger";
import type { Gateway } from "@weibel/runtime";
import { isLastingFailure } from "../runs/runs.js";
import { AnswerDesk } from "./answer-desk.js";
import { type Decidable, personOf, requestOf } from "./requests.js";

// The answer to a decree depends on what came before it for the same person, from any canton. So
// requests are decided one by one, each seeing the answers before it. One that cannot be decided
// holds up that agency's later requests about that person, and no others.

/** An insurer's part: decides each request in turn, and queues its answer. */
export async function answerFromRegister(
  gateway: Gateway,
  tx: Db,
  book: Book,
  page: Waiting[],
  runId: string,
) {
  const requests = page.flatMap((waiting) => requestOf(waiting) ?? []);
  const vns = requests.map((request) => personOf(request).vn);
  const numbers = await AhvNumbers.read(tx, book, vns);
  const others = await othersUpToTheirStops(tx, book, numbers, page);
  const desk = await AnswerDesk.open(gateway, tx, book, [
    ...requests,
    ...[...others.values()].flat(),
  ]);
  const heldUp = new Set(
    (await passedOver(tx, book, numbers.ofAll(vns), runId)).map((row) => desk.lineOf(row)),
  );
  const counts = { processed: 0, confirmed: 0, declined: 0 };

  // After a move, the old canton's stop frees the months for the new canton's decree. Numbers
  // order only one sender's messages, so the stop is fetched ahead.
  async function answer(request: Decidable, outOfTurn = false): Promise<void> {
    const { vn } = personOf(request);
    const ahead = request.kind === "decree" ? others.get(numbers.first(vn)) : undefined;
    for (const other of ahead?.splice(0) ?? []) await answer(other, true);
    const line = desk.lineOf({ partnerId: request.partnerId, vn });
    const decided = desk.decide(request);
    const lacking = desk.whatLacks(request, decided);
    if (heldUp.has(line) || lacking) {
      heldUp.add(line);
      desk.leave(request, lacking);
      return;
    }
    await desk.answer(request, decided, { outOfTurn });
    counts.processed += 1;
    counts[decided.reason ? "declined" : "confirmed"] += 1;
  }
  for (const request of requests) {
    if (request.kind !== "insuranceQuery") {
      await answer(request);
      continue;
    }
    desk.answerQuery(request, desk.contractsFor(request));
    counts.processed += 1;
  }
  await desk.close();
  await desk.passOver(runId);
  return counts;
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
