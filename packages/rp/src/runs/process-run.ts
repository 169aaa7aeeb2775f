import {
  addWork,
  advanceRun,
  announce,
  type Book,
  countProcessed,
  findRun,
  isBundleUnderway,
  isRegisterFilled,
  type Line,
  lastOutgoingId,
  lockBook,
  nextListRequest,
  pagesInLine,
  type Reading,
  RUN_SUBJECT,
  type RunFailure,
  waitingPartners,
} from "@weibel/ledger";
import {
  currentTraceparent,
  errorCode,
  explainError,
  findParticipant,
  type Gateway,
  linkToMessages,
  withRoomyHeap,
} from "@weibel/runtime";
import { recordReplies } from "../agency/record-replies.js";
import { inBook } from "../books/books.js";
import { answerFromRegister } from "../insurer/answer-from-register.js";
import { answerPremiumQuery } from "../insurer/answer-premium-query.js";
import { readAhead } from "../requests/read-ahead.js";
import { takeBackGivenUp } from "./given-up.js";
import { readingBeside } from "./read-beside.js";
import { booksOfRun, isLastingFailure } from "./runs.js";

// Premium-reduction messages are not answered as they arrive. Bundles can overtake each other, and
// a stop means nothing before its decree, so messages wait in line until a run applies each
// sender's by their sequence numbers. It commits every few pages: after a crash the run goes on
// where it was, and one sender's bad message holds up no other sender.

const LOOK_AGAIN = 200;
/** A transaction holds the book, so a clerk waits for this many. */
const PAGES_AT_ONCE = 20;

/** The first half of a run: applies all that has arrived, and freezes what is to go out. */
export async function processRun(gateway: Gateway, runId: string): Promise<void> {
  const { ledger, log } = gateway;
  const run = await findRun(ledger.db, runId);
  if (run?.state !== "processing") return;
  const traceparent = currentTraceparent();
  // A bundle that is still being checked may hold lower numbers than those in line.
  if (await isBundleUnderway(ledger.db, run.requestedAt)) {
    const subject = RUN_SUBJECT + runId;
    return addWork(ledger.db, { queue: "process-rp", subject, traceparent }, LOOK_AGAIN);
  }

  const books = await booksOfRun(gateway, run);
  const failures: RunFailure[] = [];
  let waiting = 0;
  for (const book of books) {
    await inBook(gateway, book, {}, (tx) => takeBackGivenUp(gateway, tx, book));
    const steps = await stepsFor(gateway, book);
    const failed: RunFailure[] = [];
    for (const { partnerId } of await waitingPartners(ledger.db, book)) {
      failed.push(...(await processSender({ gateway, book, partnerId, runId }, steps)));
    }
    failures.push(...failed);
    if (book.role !== "insurer") continue;
    for (const { partnerId, count } of await waitingPartners(ledger.db, book)) {
      if (failed.every(({ recipientId }) => recipientId !== partnerId)) waiting += count;
    }
  }
  await ledger.transaction(async (tx) => {
    // Under the locks no message is half queued, so none can turn up below the mark later.
    for (const book of books) await lockBook(tx, book);
    const change = { state: "bundling", waiting, frozenThrough: await lastOutgoingId(tx) } as const;
    const failed = { failures: JSON.stringify(failures) };
    if (!(await advanceRun(tx, runId, "processing", { ...change, ...failed }))) return;
    for (const { participantId, recipientId: senderId, messages, error } of failures) {
      const detail = { runId, senderId, messages: String(messages), error };
      const event = {
        at: gateway.clock.now(),
        type: "rp.processing-failed",
        participantId,
        detail,
      } as const;
      await announce(tx, event, traceparent);
    }
    await addWork(tx, { queue: "batch-rp-daily", subject: runId, traceparent });
  });
  log.info({ runId, waiting }, "premium-reduction messages processed");
}

interface Turn extends Line {
  gateway: Gateway;
}

/** Applies some of what the sender has in line. Gives false when there is no more of its kind. */
type Step = (turn: Turn) => Promise<boolean>;

async function stepsFor({ config, ledger }: Gateway, book: Book): Promise<Step[]> {
  if (book.role === "rp-agency") return [processPages];
  // With a register that was never filled, everyone would seem uninsured.
  if (!(await isRegisterFilled(ledger.db, book))) return [];
  return config.rp.answers === "automatic" ? [processPages, processList] : [processList];
}

/** What cannot be processed stays in line, and holds up no other sender. */
async function processSender(turn: Turn, steps: Step[]): Promise<RunFailure[]> {
  const { gateway, book, partnerId, runId } = turn;
  try {
    for (const step of steps) while (await step(turn));
    return [];
  } catch (cause) {
    // A statement is read from the archive, which may have lost it.
    if (!isLastingFailure(cause) && errorCode(cause) !== "ENOENT") throw cause;
    const { message: error, text } = explainError(cause);
    gateway.log.error(
      { runId, partnerId, error },
      "messages not processed; they wait for the next run",
    );
    const left = await waitingPartners(gateway.ledger.db, book);
    const messages = left.find((other) => other.partnerId === partnerId)?.count ?? 0;
    const { participantId } = book;
    return [{ participantId, recipientId: partnerId, messageType: null, messages, error, text }];
  }
}

function processPages(turn: Turn) {
  const { gateway, book, runId } = turn;
  return inBook(gateway, book, {}, async (tx) => {
    // Applying a page changes none of those that are yet to come.
    const beside = readingBeside(gateway.ledger.db, tx);
    const pages = linkedPages(beside, turn);
    const counts = { processed: 0, confirmed: 0, declined: 0, left: 0 };
    if (book.role === "insurer") {
      await withRoomyHeap(() => answerFromRegister({ ...turn, tx, beside }, pages, counts));
    } else {
      for await (const page of readAhead(pages))
        await recordReplies(gateway, tx, book, page, counts);
    }
    if (counts.processed > 0) await countProcessed(tx, runId, counts);
    return counts.processed + counts.left > 0;
  });
}

async function* linkedPages(reading: Reading, line: Line) {
  for await (const page of pagesInLine(reading, line, PAGES_AT_ONCE)) {
    await reading((db) => linkToMessages(db, page));
    yield page;
  }
}

function processList({ gateway, book, partnerId, runId }: Turn) {
  return inBook(gateway, book, {}, async (tx) => {
    const query = await nextListRequest(tx, book, partnerId);
    const participant = findParticipant(gateway.config, book.participantId);
    if (!query || !participant) return false;
    await answerPremiumQuery(gateway, tx, { ...book, participant }, query, runId);
    await countProcessed(tx, runId, { processed: 1, confirmed: 0, declined: 0 });
    return true;
  });
}
