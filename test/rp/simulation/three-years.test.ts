import { hash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { verify } from "@weibel/operations";
import { handOver, recordSuccession, takeOverBilled, takeOverDecrees } from "@weibel/rp";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { bill, country, differences, recordsOf, remedyFailed, run } from "../../support/rp.js";
import { decide, Registrar } from "./clerks.js";
import { billedTo, owedAt, statementsAt } from "./oracle.js";
import { dayIn, dice, MERGER, MONTHS, monthOf, range, World } from "./world.js";

const CANTONS = ["bern", "vaud"];
const INSURERS = ["otherInsurer", "insurer"];

/**
 * `SIMULATION_SEEDS=1-25,26-50` plays two portions. The seeds of one share the offices and the days on
 * which those work, since most of the time goes into runs and not into people.
 */
const PORTIONS = (process.env.SIMULATION_SEEDS ?? "2026-2027").split(",");

function seedsOf(portion) {
  const [first, last = first] = portion.split("-").map(Number);
  return range(first, last + 1);
}

/** A bundle that is late must still find the insurer that it was sent to. */
const isBeforeMerger = (day) => day > "2027-03-01" && day < "2027-07-01";

/** The days on which the offices work: some anywhere in the year, and more around New Year. */
function workingDays(roll) {
  const days = [0, 12, 24].flatMap((january) => [
    ...[1, 4, 8].map((month) => dayIn(january + month + roll(4), 1 + roll(31))),
    dayIn(january + 11, roll(3) ? 31 : 20 + roll(11)),
    ...[1 + roll(3), 4 + roll(6), 10 + roll(10)].map((date) => dayIn(january + 12, date)),
  ]);
  const closing = [dayIn(MERGER - 1, 25 + roll(6)), dayIn(MERGER, 1 + roll(20))];
  const others = days.filter((day) => day < closing[0] || day > closing[1]);
  return { closing, days: [...new Set(["2026-01-20", ...others, ...closing])].sort() };
}

/** The books of the absorbed insurer go to the other. */
async function merge(net) {
  const { insurer, otherInsurer: absorbed } = net;
  let table = "";
  await handOver(absorbed.gateway, { write: async (text) => (table += text) });
  const file = join(insurer.folder, "hand-over.csv");
  await writeFile(file, table);
  await takeOverDecrees(insurer.gateway, { file });
  const files = net.sedex.carried
    .filter(({ envelope }) => envelope.messageType === "5214" && envelope.senderId === absorbed.id)
    .map(({ dataPath }) => dataPath);
  await takeOverBilled(insurer.gateway, { files });
  for (const canton of CANTONS) {
    await recordSuccession(net[canton].gateway, {
      predecessor: absorbed.id,
      successor: insurer.id,
      from: "2027-07-01",
    });
  }
}

async function play(net, world, roll) {
  const mishaps = { lost: 0, late: 0, withdrawn: 0, unnoticed: 0 };
  const registrars = Object.fromEntries(
    INSURERS.map((name) => [name, new Registrar(net[name], name)]),
  );
  const insurersIn = (now) => (now < MERGER ? INSURERS : ["insurer"]);
  // The offices send at the same time, so a bundle's fate must not depend on which comes first.
  const salt = roll(1_000_000);
  const rough = ({ senderId, messageType }, recipientId) => {
    const key = [salt, net.clock.now(), senderId, recipientId, messageType];
    const [chance, luck] = hash("sha256", JSON.stringify(key), "buffer");
    const fate = chance % 12;
    if (fate > 1) return undefined;
    mishaps[fate ? "lost" : "late"] += 1;
    return fate ? { refuse: "301" } : { delay: (luck % 2 ? 100 : 4) * DAY };
  };

  /** On a day that is not calm, each office leaves out some of its work. Gives how many rows the cantons had. */
  async function work(now, isCalm) {
    const some = (names) => names.filter(() => isCalm || roll(4) > 0);
    for (const name of some(insurersIn(now))) {
      const correct = roll(2) ? "Checked" : undefined;
      await registrars[name].exportRegister(world, now, {
        isCalm,
        correct,
        everyone: roll(6) === 0,
      });
    }
    let rows = 0;
    for (const name of some(CANTONS)) {
      const mistake = isCalm ? undefined : ["withdrawn", "unnoticed"][roll(6)];
      const issued = await decide(net, world, name, now, mistake);
      if (mistake && issued > 0) mishaps[mistake] += 1;
      rows += issued;
    }
    const isSafe = isCalm || isBeforeMerger(net.clock.now().toISOString());
    net.sedex.fate = isSafe ? () => undefined : rough;
    for (const names of [CANTONS, insurersIn(now), CANTONS]) {
      await Promise.all(some(names).map((name) => run(net[name])));
      await net.settle();
    }
    net.sedex.fate = () => undefined;
    for (const name of [...CANTONS, ...insurersIn(now)])
      await remedyFailed(net[name], roll(2) ? "resend" : "dismiss");
    await net.settle();
    return rows;
  }

  /** Everyone catches up, as they must before a merger and at the end. */
  async function catchUp(now) {
    await net.roundTrip();
    for (let rounds = 0; (await work(now, true)) > 0; rounds++) expect(rounds).toBeLessThan(5);
  }

  async function close(name, closingDay) {
    await bill(net[name], closingDay.slice(0, 4), { closingDay });
    await net.settle();
    const insurers = (closingDay > "2027-07" ? INSURERS : [name]).map((each) => net[each]);
    const cantons = CANTONS.map((each) => net[each]);
    expect(await billedTo(cantons, world, insurers), `${name} at ${closingDay}`).toEqual(
      await owedAt(closingDay, world, insurers, registrars[name]),
    );
  }

  const { days, closing } = workingDays(roll);
  const unbilled = ["2026-12-31", "2027-12-31", "2028-12-31"];
  for (const [index, day] of days.entries()) {
    const now = monthOf(day);
    net.on(day);
    await net.settle();
    if (day === closing[1]) {
      await close("otherInsurer", "2027-06-30");
      await merge(net);
    }
    if (now > 0 && now < MONTHS) world.live(now);
    if (day === closing[0]) await catchUp(now);
    else await work(now, index === 0);
    const isLastChance = monthOf(days[index + 1] ?? "2030-01") > now && now % 12 === 0;
    if (!(day >= unbilled[0]) || !(isLastChance || roll(5) === 0)) continue;
    const closingDay = unbilled.shift();
    for (const name of insurersIn(now)) await close(name, closingDay);
  }
  net.on("2029-09-20");
  await net.settle();
  await catchUp(MONTHS);
  net.on("2030-01-20");
  await close("insurer", "2029-12-31");
  return { ...mishaps, ...registrars.insurer.counts };
}

/** Sends the last statement that billed anything again, with 10 francs more in one row. Gives that row's decree. */
async function plantError(canton) {
  const { header, content } = (await statementsAt(canton)).findLast(
    ({ recordCount }) => recordCount > 0,
  );
  const records = await recordsOf(canton, header.messageId);
  const row = records.flatMap((record) => record.statementPersonPeriod).at(-1);
  row.amount = (Number(row.amount) + 10).toFixed(2);
  const statementContributionYear = content.statement.statementContributionYear.map(({ year }) => ({
    year,
    statementPerson: records.flatMap(({ year: own, ...person }) => (own === year ? person : [])),
  }));
  await canton.receive({
    header: { ...header, messageId: "planted" },
    content: { statement: { ...content.statement, statementContributionYear } },
  });
  return row.decreeId;
}

test.each(PORTIONS)(
  "three years of two cantons and two insurers are billed to the centime (seeds %s)",
  async (portion) => {
    const world = new World(seedsOf(portion), 16);
    const net = await country("2026-01-20", [...CANTONS, ...INSURERS]);
    const mishaps = await play(net, world, dice(`offices ${portion}`));

    const [cantons, insurers] = [CANTONS, INSURERS].map((names) => names.map((name) => net[name]));
    expect(await billedTo(cantons, world, insurers)).toEqual(world.owed((name) => net[name].id));
    for (const canton of CANTONS) {
      const statements = await statementsAt(net[canton]);
      expect(statements).toHaveLength(6);
      for (const { header } of statements) {
        const { rows } = await differences(net[canton], { messageId: header.messageId });
        const which = `from ${header.senderId} to ${canton} on ${header.messageDate}`;
        expect.soft(rows.slice(0, -2), which).toEqual([]);
      }
    }
    for (const name of [...CANTONS, ...INSURERS])
      expect(await verify(net[name].gateway, {})).toMatchObject({ ok: true });

    const decreeId = await plantError(net.bern);
    expect((await differences(net.bern, { messageId: "planted" })).rows.slice(0, -2)).toEqual([
      expect.stringMatching(new RegExp(`^${decreeId} \\S+ \\S+ \\S+ 10\\.00$`)),
    ]);
    // The years were rough enough to mean something.
    expect(
      Object.entries({ ...world.counts, ...mishaps }).filter(([, count]) => count === 0),
    ).toEqual([]);
  },
  900_000,
);
