import {
  type Book,
  closeLiftedEnds,
  closeReportedEnds,
  type Db,
  findMessage,
  insertReactions,
  type NewReaction,
  type RunCounts,
  recordOutcomes,
  removeDeadlines,
  type StoredEntry,
  sentRowsOf,
  type Waiting,
} from "@weibel/ledger";
import {
  decreesOf,
  endLiftedBy,
  type Months,
  monthOf,
  parseAccepted,
  pvContents,
  subjectOf,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { Postings } from "../books/postings.js";
import { sendingDayOf } from "../insurer/requests.js";
import { deadlineEvent } from "../runs/deadlines.js";
import { type Reply, readReply } from "./read-reply.js";
import { recordStatement } from "./received-statement.js";

/** An agency's part: records confirmations, rejections, mutations and statements. */
export async function recordReplies(
  gateway: Gateway,
  tx: Db,
  book: Book,
  page: Waiting[],
  counts: RunCounts,
) {
  const postings = await Postings.open(
    gateway,
    tx,
    book,
    page.flatMap(({ vn }) => vn ?? []),
  );
  const answered = new Map<string, StoredEntry>();
  const reactions: NewReaction[] = [];
  // Requests whose deadline could not end when the answer came, since it named them otherwise.
  const foundOnlyNow: string[] = [];
  for (const waiting of page) {
    const reply = readReply(waiting);
    if (reply) {
      const request = requestFor(postings, waiting, reply);
      if (!request || answered.has(request.id)) {
        reactions.push(reactionTo(waiting, "unmatched-answer", reply));
        continue;
      }
      const { answer } = reply;
      const answeredOn = sendingDayOf(waiting, postings.today);
      answered.set(request.id, {
        ...request,
        outcome: answer.reason ? "rejected" : "confirmed",
        answeredOn,
        answer,
      });
      const isByReference = request.messageId === waiting.body.header.referenceMessageId;
      const hasNewId = request.namedPartnerId !== waiting.partnerId || book.formerIds.length > 0;
      if (request.messageId && (!isByReference || hasNewId)) foundOnlyNow.push(request.messageId);
      const contractEndDate = answer.insuranceData?.contractEndDate;
      // Some insurers tell a known end only here, and send no mutation (§3.5.1).
      if (
        request.kind === "decree" &&
        contractEndDate &&
        monthOf(contractEndDate) < request.content.endMonth
      ) {
        const reaction = reactionTo(waiting, "cover-ends", reply, request.content);
        reactions.push({ ...reaction, detail: { contractEndDate } });
      }
      if (!answer.reason) continue;
      const { insuranceData: _, ...detail } = answer;
      const months =
        request.kind === "stop"
          ? request.content.decree
          : request.kind === "decree"
            ? request.content
            : undefined;
      reactions.push({
        ...reactionTo(waiting, `${reply.to}-rejected`, reply, months),
        detail,
      });
    } else if (waiting.kind === "mutation") {
      reactions.push(await recordMutation(postings, waiting));
    } else if (waiting.kind === "statement") {
      const message = await findMessage(tx, waiting.messageRow);
      if (message) await recordStatement(gateway, tx, book, message);
    }
  }
  for (const deadline of await removeDeadlines(tx, await sentRowsOf(tx, book, foundOnlyNow))) {
    postings.emitEvent(deadlineEvent("cleared", deadline));
  }
  await postings.write(page);
  await recordOutcomes(tx, [...answered.values()]);
  await insertReactions(tx, book, reactions, gateway.clock.now());
  const lifting = reactions.filter(({ detail }) => detail.liftedEnd);
  await closeLiftedEnds(tx, book, lifting, gateway.clock.now());
  await closeReportedEnds(
    tx,
    book,
    reactions.map(({ vn }) => vn),
    gateway.clock.now(),
  );
  counts.processed += page.length;
  for (const { answer } of answered.values())
    counts[answer?.reason ? "declined" : "confirmed"] += 1;
}

/** Our open request that an answer names: by its reference, or else by its number (§4.3.8). */
function requestFor(postings: Postings, waiting: Waiting, { to, decreeId }: Reply) {
  const { partners, entriesOf } = postings.accounts;
  const fitting = (waiting.vn ? entriesOf(waiting.vn) : [])
    .filter((entry) => entry.partnerId === partners.present(waiting.partnerId) && entry.kind === to)
    .filter((entry) => subjectOf(entry).decreeId === decreeId);
  const request =
    fitting.find(({ messageId }) => messageId === waiting.body.header.referenceMessageId) ??
    fitting.find(({ number }) => number === waiting.number);
  return request?.outcome === null ? request : undefined;
}

async function recordMutation(postings: Postings, waiting: Waiting): Promise<NewReaction> {
  const { partnerId, number, messageId, messageRow } = waiting;
  const content = parseAccepted(pvContents.mutation, waiting.body.content.mutation);
  const day = sendingDayOf(waiting, postings.today);
  const liftedEnd = endLiftedBy(content, postings.entriesOf(content.person.vn));
  postings.post({
    ...{ kind: "mutation", content, partnerId, number, messageId },
    ...{ datedOn: day, outcome: "confirmed", answeredOn: day, answer: null },
  });
  if (!(await postings.receive(partnerId, number, waiting.era))) {
    postings.emitEvent({
      type: "rp.out-of-sequence",
      messageRow,
      detail: { senderId: partnerId, messageId, number },
    });
  }
  const { decreeId, person, mutationReason: reason, mutationDate, otherInsurance } = content;
  const decree = decreesOf(postings.entriesOf(person.vn)).find(
    (known) => known.decreeId === decreeId,
  );
  return {
    ...reactionTo(waiting, "mutation", content, decree),
    detail: { reason, mutationDate, otherInsurance, liftedEnd },
  };
}

function reactionTo(
  waiting: Waiting,
  kind: NewReaction["kind"],
  { decreeId, person }: Pick<Reply, "decreeId" | "person">,
  months?: Months,
): NewReaction {
  const { partnerId, messageRow, messageId, vn } = waiting;
  const { beginMonth = null, endMonth = null } = months ?? {};
  return {
    kind,
    partnerId,
    messageRow,
    messageId,
    vn: vn ?? person.vn,
    decreeId,
    beginMonth,
    endMonth,
    detail: {},
  };
}
