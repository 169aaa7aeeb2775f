import {
  type Book,
  type BundledMessage,
  closeJournalLine,
  type Db,
  givenUpBundles,
  insertJournalLine,
  insertReactions,
  markGivenUp,
  messagesOfBundle,
  type NewReaction,
  readAccounts,
} from "@weibel/ledger";
import { crowdedWithout, RP_KINDS, subjectOf, withDependents, zurichDay } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { inEnglish, words } from "@weibel/words";
import type { Correcting } from "../books/books.js";
import { lockAndLocate, takeOut } from "../books/corrections.js";
import { Postings } from "../books/postings.js";

// The books record a decree or an answer when it is queued, long before it arrives. If its bundle
// never arrives, they claim something that the partner does not know. So once a person has
// dismissed the failed bundle, this brings the books back in line, before anything else changes
// them.

/**
 * A bundle that has failed and was dismissed counts as never sent. An agency decides anew what to
 * issue. An insurer's answers and mutations are facts, and simply go out again.
 */
export async function takeBackGivenUp(gateway: Gateway, tx: Db, book: Book): Promise<void> {
  for (const packageId of await givenUpBundles(tx, book)) {
    const at = gateway.clock.now();
    const reason = inEnglish(words.journalReasons.givenUp({ packageId }));
    const line = await insertJournalLine(tx, book, {
      kind: "given-up",
      at,
      day: zurichDay(at),
      reason,
    });
    let changes = 0;
    for await (const page of messagesOfBundle(tx, packageId)) {
      changes += await (book.role === "insurer"
        ? queueAgain(await Postings.open(gateway, tx, book), page)
        : voidDecreesAndStops({ tx, book, line }, page));
    }
    await markGivenUp(tx, packageId, line);
    await closeJournalLine(tx, line, changes);
  }
}

/** Each keeps its number, and so its place in the sequence. */
async function queueAgain(postings: Postings, page: BundledMessage[]): Promise<number> {
  let queued = 0;
  for (const { body, vn, partnerId, requestRow } of page) {
    const kind = RP_KINDS.find((name) => body?.content[name]);
    if (!body || !kind || !vn || body.recordCount !== undefined) continue;
    const { businessProcessId, referenceMessageId } = body.header;
    postings.queue({
      ...{ kind, vn, content: Object(body.content[kind]), number: String(businessProcessId) },
      partnerId: postings.accounts.partners.present(partnerId),
      ...(requestRow && { requestRow }),
      ...(typeof referenceMessageId === "string" && { referenceMessageId }),
    });
    queued += 1;
  }
  await postings.write();
  return queued;
}

/** What waits behind them and leans on them goes too. Each leaves a reaction, so that none is forgotten. */
async function voidDecreesAndStops(
  correcting: Correcting,
  page: BundledMessage[],
): Promise<number> {
  const { tx, book, line } = correcting;
  // An entry that was taken over has no message id, and is in no bundle.
  const lost = new Map<string | null, BundledMessage>(
    page.map((message) => [message.messageId, message]),
  );
  const vns = page.flatMap(({ vn }) => vn ?? []);
  const { numbers, entriesOf } = await readAccounts(tx, book, vns, line.day);
  const people = [...new Set(vns.map((vn) => numbers.first(vn)))].map(entriesOf);
  const { isUnsent } = await lockAndLocate(correcting, people.flat());
  const reactions: NewReaction[] = [];
  const gone = people.flatMap((entries) => {
    const chosen = entries.filter((e) => e.outcome === null && lost.has(e.messageId));
    const message = chosen[0] && lost.get(chosen[0].messageId);
    if (!message) return [];
    const crowded = crowdedWithout(entries, chosen).filter(isUnsent);
    const all = withDependents(entries, [...chosen, ...crowded], isUnsent);
    for (const entry of all) {
      if (entry.kind === "mutation") continue;
      const { beginMonth, endMonth } = entry.kind === "stop" ? entry.content.decree : entry.content;
      const { id: messageRow, messageId } = lost.get(entry.messageId) ?? message;
      reactions.push({
        ...{ kind: "not-sent", partnerId: entry.partnerId, messageRow, messageId, vn: entry.vn },
        ...{ decreeId: subjectOf(entry).decreeId, beginMonth, endMonth },
        detail: entry.kind === "stop" ? { stopMonth: entry.content.stopMonth } : {},
      });
    }
    return all;
  });
  await takeOut(correcting, gone);
  await insertReactions(tx, book, reactions, line.at);
  return gone.length;
}
