import { UnreadableError } from "@weibel/codec";
import { type Db, lockPackage, movePackage, type Package } from "@weibel/ledger";
import type { ContainedMessage, Contents } from "@weibel/operations";
import { type Finding, findingOf, hasErrors } from "@weibel/rules";
import { annotate, type Gateway } from "@weibel/runtime";
import { type Arrived, MessageRecorder } from "./message-recorder.js";
import { planNextSteps } from "./next-steps.js";
import { readContents } from "./read-contents.js";
import { recheckRejections } from "./recheck-rejections.js";

/** Records all of a package's messages and the work that follows, or nothing. */
export async function validatePackage(gateway: Gateway, record: Package): Promise<void> {
  const { envelope, participantId } = record;
  if (!envelope || !participantId) return;
  const arrived = { ...record, envelope, participantId };
  if (record.state !== "received") return recheckRejections(gateway, arrived);
  try {
    await readContents(gateway, arrived, (contents, isShort) =>
      recordContents(gateway, arrived, contents, isShort),
    );
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    await quarantine(gateway, record.id, [findingOf(error.fault)]);
  }
}

async function recordContents(
  gateway: Gateway,
  arrived: Arrived,
  contents: Contents,
  isShort: boolean,
) {
  const { ledger } = gateway;
  const { id } = arrived;
  const record = async (tx: Db, messages: ReturnType<Contents["messages"]>) => {
    if ((await lockPackage(tx, id))?.state !== "received") return undefined;
    const at = gateway.clock.now();
    const recorder = new MessageRecorder(gateway, tx, arrived, at, id);
    for await (const message of messages) await recorder.add(message);
    const recorded = await recorder.finish();
    const { counts, onlyTests } = recorded;

    const { findings, strays } = contents;
    const to = hasErrors(findings) ? "quarantined" : "checked";
    const detail = Object.fromEntries(Object.entries(counts).map(([state, n]) => [state, `${n}`]));
    const test = arrived.test || onlyTests;
    const strayEntries = strays.map(({ index }) => index);
    await movePackage(tx, id, { from: ["received"], to, at, findings, test, strayEntries, detail });
    await planNextSteps(tx, arrived, recorded, at);
    return counts;
  };
  const read: ContainedMessage[] = [];
  if (isShort) for await (const message of contents.messages()) read.push(message);
  const counts = isShort
    ? await ledger.sharedTransaction((tx) => record(tx, read))
    : await ledger.transaction((tx) => record(tx, contents.messages()));
  if (!counts) return;
  annotate({
    "weibel.messages.accepted": counts.accepted,
    "weibel.messages.duplicate": counts.duplicate,
    "weibel.messages.rejected": counts.rejected,
  });
  const rules = contents.findings.map(({ rule }) => rule);
  const level = counts.rejected > 0 || hasErrors(contents.findings) ? "warn" : "info";
  gateway.log[level]({ packageId: id, ...counts, rules }, "package checked");
}

export async function quarantine(gateway: Gateway, packageId: string, findings: Finding[]) {
  const { ledger, clock, log } = gateway;
  await ledger.transaction((tx) =>
    movePackage(tx, packageId, {
      from: ["received"],
      to: "quarantined",
      at: clock.now(),
      findings,
    }),
  );
  log.warn({ packageId, rules: findings.map(({ rule }) => rule) }, "package quarantined");
}
