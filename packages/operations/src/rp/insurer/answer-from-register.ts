import { type Book, type Db, type Waiting, waitingWithStops } from "@weibel/ledger";
import { subjectOf } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { isLastingFailure } from "../runs/runs.js";
import { AnswerDesk } from "./answer-desk.js";
import { type Decidable, requestOf } from "./requests.js";

/** An insurer's part: decides each request in turn, and queues its answer. Gives how many it has answered. */
export async function answerFromRegister(gateway: Gateway, tx: Db, book: Book, page: Waiting[]) {
  const requests = page.flatMap((waiting) => requestOf(waiting) ?? []);
  const others = await othersUpToTheirStops(tx, book, page);
  const desk = await AnswerDesk.open(gateway, tx, book, [
    ...requests,
    ...[...others.values()].flat(),
  ]);
  let answered = page.length;

  // After a move, the old canton's stop frees the months for the new canton's decree. Numbers
  // order only one sender's messages, so the stop is fetched ahead.
  async function answer(request: Decidable, outOfTurn = false): Promise<void> {
    const line = request.kind === "decree" ? others.get(subjectOf(request).person.vn) : undefined;
    for (const other of line?.splice(0) ?? []) {
      await answer(other, true);
      answered += 1;
    }
    await desk.answer(request, desk.decide(request), { outOfTurn });
  }
  for (const request of requests) {
    if (request.kind === "insuranceQuery") desk.answerQuery(request, desk.contractsFor(request));
    else await answer(request);
  }
  await desk.close();
  return answered;
}

/** By person: each other sender's requests, in their order, up to and with its last stop. */
async function othersUpToTheirStops(tx: Db, book: Book, page: Waiting[]) {
  const vns = page.flatMap(({ kind, vn }) => (kind === "decree" && vn) || []);
  const waiting = await waitingWithStops(tx, book, vns, page[0]?.partnerId ?? "");
  const lines = new Map<string, Waiting[]>();
  for (const each of waiting) {
    const key = `${each.vn} ${each.partnerId}`;
    lines.set(key, [...(lines.get(key) ?? []), each]);
  }
  const byPerson = new Map<string, Decidable[]>();
  for (const line of lines.values()) {
    for (const request of readable(
      line.slice(0, line.findLastIndex(({ kind }) => kind === "stop") + 1),
    )) {
      const { vn } = subjectOf(request).person;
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
