import { findRedisServer } from "@weibel/cli";
import { expect, test } from "vitest";
import { canFailOver } from "./support/cluster.js";
import { carriedMessages, compare, isOurs } from "./support/compare.js";
import { FEWEST_FAULTS, KINDS } from "./support/faults.js";
import { STEPS } from "./support/steps.js";
import { runTrial } from "./support/trial.js";

// `npm run faults` sets these.
const seed = process.env.WEIBEL_FAULTS_SEED ?? "1";
const faults = Math.max(Number(process.env.WEIBEL_FAULTS ?? 0), FEWEST_FAULTS);
const tell = (line) => process.env.WEIBEL_FAULTS && process.stderr.write(`${line}\n`);

// A run that was asked for fails without a Redis or a PostgreSQL, and does not pass by being skipped.
test.runIf(
  (findRedisServer() && canFailOver) || process.env.WEIBEL_REFERENCE || process.env.WEIBEL_FAULTS,
)(
  `nothing is lost or done twice under ${faults} faults, seed ${seed}`,
  { timeout: 600_000 + faults * 10_000 },
  async () => {
    const trial = await runTrial({ seed, faults, tell });
    const { site, fleet, struck, put, pairs } = trial;
    for (const line of summaryOf(trial)) tell(line);

    expect.soft(compare(trial)).toEqual([]);
    // Only a standby that lags forgets anything, and it is noticed.
    const wentBack = trial.settled.filter((one) => one.endsWith("went-back")).length;
    expect.soft(wentBack).toBeGreaterThan(0);
    expect
      .soft(wentBack)
      .toBeLessThanOrEqual(struck.filter(({ kind }) => kind === "standby lagging").length);
    expect.soft(trial.settled.filter((one) => /lost|books/.test(one))).toEqual([]);
    expect.soft(fleet.crashes).toEqual([]);
    const killedAt = struck.filter(({ kind }) => kind === "kill at a step").map(({ step }) => step);
    expect.soft(new Set(killedAt)).toEqual(new Set(STEPS));

    const { code, json: audit } = await site.cli("verify", "--hashes");
    expect.soft(audit?.checks?.filter(({ violations }) => violations > 0)).toEqual([]);
    expect.soft(code).toBe(0);

    // What must reach nobody cannot be seen from outside, so here the ledger has to account for it.
    const arrived = pairs.filter(({ refuse }) => !refuse);
    const returned = arrived.filter(({ envelope }) => isOurs(envelope.recipientId[0]));
    const doubled = returned.filter(({ copies }) => copies === 2).length;
    const { json: status } = await site.cli("status");
    expect.soft(status).toMatchObject({
      pending: 0,
      packages: { duplicate: put.repeatedPairs + doubled, quarantined: put.broken },
      messages: {
        accepted: trial.delivered.messages.length + put.toForward.length + put.held,
        duplicate: put.repeatedMessages,
        rejected: put.rejected,
      },
      sendings: { queued: 0, sent: 0, failed: 0, arrived: arrived.length },
    });
  },
);

function summaryOf({ site, fleet, struck, reprocessed, settled, put, delivered, pairs }) {
  const ofKind = (wanted) => struck.filter(({ kind }) => kind === wanted);
  const kills = (step, side) =>
    ofKind("kill at a step").filter((fault) => fault.step === step && fault.side === side).length;
  return [
    ...STEPS.map(
      (at) => `${at.name}: killed ${kills(at, "before")} before, ${kills(at, "after")} after`,
    ),
    ...[...fleet.errors].map(([error, count]) => `logged ${count} times: ${error}`),
    ...KINDS.map((kind) => `${kind}: ${ofKind(kind).length}`),
    ...[...new Set(settled)].map(
      (one) => `${one}: ${settled.filter((other) => other === one).length}`,
    ),
    `The full disk was ${site.disk ? "a tmpfs" : "ENOSPC from the preload"}.`,
    `In: ${put.pairs} pairs, ${put.toSend.length} sendings, ${put.decrees.length} decrees.`,
    `Delivered: ${delivered.messages.length} messages in ${delivered.folders.length} folders.`,
    `Sent: ${carriedMessages(pairs).length} messages in ${pairs.length} pairs.`,
    `${fleet.starts} process starts; ${reprocessed} packages reprocessed after repeated kills.`,
  ];
}
