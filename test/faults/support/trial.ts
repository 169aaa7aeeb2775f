import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { applyRemedy, countPending, listAttention } from "@weibel/operations";
import { ifExists } from "@weibel/runtime";
import { sql } from "kysely";
import pLimit from "p-limit";
import { onTestFinished } from "vitest";
import { operatorOf } from "./failovers.js";
import { injectFaults, planFaults } from "./faults.js";
import { Fleet } from "./fleet.js";
import { adapter, consumer } from "./neighbours.js";
import { faultSite } from "./site.js";
import { WORKERS } from "./steps.js";
import { traffic } from "./traffic.js";
import { repeat, until } from "./waiting.js";

/** Mail slows down while this much is undelivered, so that a slow machine is not buried. */
const BACKLOG = 25;

/** Sends mail through the faults, lets the workers finish, and gives all that was observed. */
export async function runTrial({ seed, faults, tell }) {
  const site = await faultSite();
  const fleet = new Fleet(WORKERS, site.env);
  const application = consumer(site.volumes.delivered);
  const operator = operatorOf(site, application);
  const sedex = await adapter(site, seed);
  const mail = traffic(site, fleet, seed);
  const { put, nextMail, nextDecrees, run } = mail;
  const struck = [];
  let phase = "starting";
  function progress() {
    const counts = `${struck.length}/${faults} faults, ${put.pairs} pairs, ${fleet.starts} starts`;
    tell(`${phase}: ${counts}${fleet.awaited ? `; next at "${fleet.awaited}"` : ""}`);
  }
  const ticker = setInterval(progress, 10_000);
  onTestFinished(() => clearInterval(ticker));
  await fleet.whole();

  phase = "injecting";
  const backlog = () => put.toDeliver.filter((m) => !application.seen.ids.has(m.messageId)).length;
  let turns = 0;
  const inTurn = pLimit(1);
  const takeFolders = () => inTurn(application.turn);
  const settleDoubts = () => operator.look().then(takeFolders).then(operator.settle);
  const readers = [
    repeat(30, takeFolders),
    repeat(1000, settleDoubts),
    repeat(20, () => sedex.network.turn()),
    repeat(1000, () => cutPausesShort(site)),
  ];
  const writers = [
    repeat(250, () => (backlog() < BACKLOG || ++turns % 8 === 0) && nextMail()),
    repeat(3000, nextDecrees),
  ];
  const loops = [...readers, ...writers];
  onTestFinished(() => Promise.allSettled(readers.map((loop) => loop.stop())));
  onTestFinished(() => void Promise.allSettled(writers.map((loop) => loop.stop())));
  await Promise.race([
    injectFaults({ site, fleet, mail, application }, planFaults(seed, faults), struck),
    ...loops.map(({ ended }) => ended),
  ]).catch((error) => {
    throw new Error([error.message, ...fleet.crashes, ...fleet.errors].join("\n"));
  });

  phase = "finishing";
  await Promise.all(writers.map((loop) => loop.stop()));
  await fleet.whole();
  const reprocessed = await finish(site, sedex.network, run);
  await Promise.all(readers.map((loop) => loop.stop()));
  await application.turn();
  await fleet.stop();
  const [pairs, leftInOutbox] = [await sedex.pairs(), await sedex.leftInOutbox()];
  return {
    site,
    fleet,
    struck,
    reprocessed,
    settled: operator.settled,
    put,
    delivered: application.seen,
    pairs,
    leftInOutbox,
    refusedDrops: (await ifExists(readdir(join(site.config.sending.folder, "_refused")))) ?? [],
  };
}

/**
 * Enough kills can meet one innocent job, and an operator would not wait out its pause. And while no
 * further run may start, one run meets every fault that is meant for runs, with ever longer pauses between.
 */
function cutPausesShort({ gateway }) {
  const resume = sql`update work set offer_at = now() where not offered and (
    last_error like '%set aside%'
    or failures > 3 and right(subject, 36) in (select id::text from rp_run where state <> 'done'))`;
  // PostgreSQL may be restarting.
  return resume.execute(gateway.ledger.db).catch(() => {});
}

/** Gives how many packages had to be reprocessed. */
async function finish({ gateway }, network, run) {
  async function isAtRest() {
    const before = network.activity;
    if ((await listAttention(gateway, { kind: "doubtful", limit: 1 })).items.length > 0)
      return false;
    const pending = await countPending(gateway);
    await network.turn();
    return pending === 0 && network.activity === before && (await countPending(gateway)) === 0;
  }
  const rest = () => until("no work is pending", isAtRest, 250);
  await rest();
  // Enough kills can meet one innocent package. An operator would reprocess it.
  const suspects = { kind: "quarantined", reason: "package.crashes-worker", limit: 1000 };
  const { items } = await listAttention(gateway, suspects);
  for (const { id } of items) await applyRemedy(gateway, "reprocess", id);
  // One run sends the last decrees, one answers them, and one records the answers.
  for (let runs = 0; runs < 3; runs++) {
    await rest();
    await run();
  }
  await rest();
  return items.length;
}
