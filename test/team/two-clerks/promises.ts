// What Weibel promises, held against the model. Each function yields the promises that are broken.

const SENDING_LINES = ["failed", "reported", "unconfirmed"];

export function brokenPromises(model, shown) {
  const strays = shown.lines.filter(({ matter }) => !matter);
  return [
    ...strays.map(({ kind, reasons }) => `a ${kind} line (${reasons}) is about no matter`),
    ...model.matters.flatMap((matter) => {
      const its = (items) => items.filter((item) => item.matter === matter);
      const seen = {
        lines: its(shown.lines),
        messages: its(shown.messages),
        delivered: its(shown.delivered),
      };
      const promises = [ofDelivery, ofOutcomes, ofLines, OF_KIND[matter.kind]];
      return promises
        .flatMap((promise) => [...promise(matter, seen)])
        .map((text) => `${matter.name} ${text}. ${describe(matter, seen)}`);
    }),
  ];
}

function describe({ sendings }, { lines, messages }) {
  const attempt = ({ arrives, told }) => `${arrives ? "arrives" : "lost"}(${told})`;
  const tries = sendings.map((one) => `${one.outcome} ${one.attempts.map(attempt).join("+")}`);
  const outcomes = messages.map(({ id, outcome }) => `${id} ${outcome}`);
  return `Really: [${tries.join("; ")}]. Lines: [${lines.map(({ kind }) => kind)}]. Shown: [${outcomes}]`;
}

function* ofDelivery(matter, { delivered }) {
  const faulty = delivered.filter(({ isFaulty }) => isFaulty);
  if (faulty.length > 1 || delivered.length - faulty.length > 1) yield "was delivered twice";
  // A sender's correction must follow a released copy, but not the other way round.
  if (faulty.length > 0 && !delivered[0].isFaulty && matter.repeats === 0)
    yield "was repeated by its faulty copy, and nobody confirmed that";
}

function* ofOutcomes(matter, { messages }) {
  for (const { messageId, outcome, attempts } of matter.sendings) {
    const shown = messages.find((message) => message.messageId === messageId);
    if (shown?.outcome !== outcome) yield `has a sending that is ${outcome}, not ${shown?.outcome}`;
    else if (outcome === "failed" && !attempts.at(-1).told.includes(shown.outcomeReason))
      yield `has failed for another reason than ${shown.outcomeReason}`;
  }
  if (messages.filter(({ direction }) => direction === "out").length > matter.sendings.length)
    yield "has a message that never reached the outbox";
}

function* ofLines(matter, { lines }) {
  const { sendings, furtherReplies, mayBeDouble } = matter;
  if (matter.kind !== "notice" && lines.length > 1 + furtherReplies) yield "has several lines";
  for (const { kind } of lines.filter((line) => SENDING_LINES.includes(line.kind))) {
    const causes = mayBeDouble ? sendings : sendings.slice(-1);
    if (!causes.some(({ trouble }) => trouble === kind)) yield `has a ${kind} line without a cause`;
  }
  const { trouble, troubleSince } = sendings.at(-1) ?? {};
  if (!trouble || lines.length > 0) return;
  const isOvertaken =
    sendings.slice(0, -1).some(({ outcome }) => outcome === "arrived") ||
    (matter.isMisled ? matter.releasedAt >= 0 : matter.releasedAt >= troubleSince);
  if (!isOvertaken && !matter.isDismissed(trouble, troubleSince))
    yield `lacks its ${trouble} line, which no clerk has seen and dismissed`;
}

function* ofRequest(matter, { lines, delivered }) {
  const { taken, furtherReplies, isMisled, sendings, closedAsOf } = matter;
  if (delivered.length === 0) yield "was not delivered";
  if (taken.length > 1 + furtherReplies && !isMisled) yield "was answered twice";
  const isAnswered = sendings.some(({ isAlive }) => isAlive);
  if (!isAnswered && lines.length === 0 && closedAsOf < 0) yield "is unanswered and on no list";
  if (isAnswered && lines.some(({ kind }) => kind === "request")) yield "is answered and listed";
}

function* ofForm(matter, { lines, messages, delivered }) {
  const { sendings, taken, isMisled, mayBeDouble } = matter;
  const alive = sendings.filter(({ isAlive }) => isAlive);
  const { outcome, forwardedTo } = messages.findLast(({ direction }) => direction === "in");
  const isListedAs = (kind) => lines.some((line) => line.kind === kind);
  if (taken.length > 1 && !isMisled) yield "has reached two offices";
  if (delivered.length + alive.length + lines.length === 0) yield "is with nobody";
  const wentThere = (wanted) => sendings.some((one) => one.to === forwardedTo && wanted(one));
  const isTrue = {
    held: isListedAs("held") && (alive.length === 0 || mayBeDouble),
    delivered: delivered.length > 0 && (alive.length === 0 || mayBeDouble),
    forwarded: wentThere(({ isAlive }) => isAlive),
    failed: wentThere((one) => one.outcome === "failed") && isListedAs("failed"),
    declined: wentThere((one) => one.outcome === "declined") && isListedAs("reported"),
  };
  if (!isTrue[outcome]) yield `reads "${outcome}", which it is not`;
}

function* ofNotice(matter, { lines, delivered }) {
  const [whole] = matter.cameAs("whole");
  const hasWhole = delivered.some(({ isFaulty }) => !isFaulty);
  // Once a relaxed rule has let the faulty copy in as sound, its correction is other content under
  // a used id, and waits for a person.
  const mayWait = delivered.length > 0 && matter.releasedAt < 0;
  const waits = lines.length > 0 || matter.isDismissed("rejected", whole?.step);
  if (whole && !hasWhole && !(mayWait && waits)) yield "has come whole, and was not delivered";
  if (hasWhole && lines.length > 0) yield "was delivered whole, and is still listed";
  if (lines.length > matter.copies.length) yield "has more lines than copies";
  if (delivered.length + lines.length > 0) return;
  const { shape, step } = matter.copies.at(-1);
  if (!matter.isDismissed(shape === "cut" ? "quarantined" : "rejected", step))
    yield "is neither delivered nor listed, and no clerk has seen and dismissed it";
}

const OF_KIND = { request: ofRequest, form: ofForm, notice: ofNotice };
