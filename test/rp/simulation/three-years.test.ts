import { hash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { verify } from "@weibel/operations";
import { handOver, recordSuccession, takeOverBilled, takeOverDecrees } from "@weibel/rp";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { bill, country, differences, recordsOf, remedyFailed } from "../../support/rp.js";
import { decide, exportRegister, numbersOf } from "./clerks.js";
import { dice, MERGER, MONTHS, monthText, range, World, yearOf } from "./world.js";

const CANTONS = ["bern", "vaud"];
const INSURERS = ["insurer", "otherInsurer"];
const SEEDS = (process.env.SIMULATION_SEEDS ?? "2026").split(",").map(Number);

const statementsAt = async (canton) =>
  (await canton.delivered()).filter(({ content }) => content.statement);

/** Centimes by `canton person month`, from all statements that the cantons have received. */
async function billedTo(net, world) {
  const billed = {};
  for (const canton of CANTONS) {
    for (const { header } of await statementsAt(net[canton])) {
      for (const { person, statementPersonPeriod } of await recordsOf(
        net[canton],
        header.messageId,
      )) {
        const { number } = world.people.find((each) => numbersOf(each).includes(person.vn));
        for (const { beginMonth, endMonth, amount } of statementPersonPeriod) {
          const months = range(0, MONTHS + 12)
            .map(monthText)
            .filter((m) => beginMonth <= m && m <= endMonth);
          for (const month of months) {
            const key = `${canton} ${number} ${month}`;
            billed[key] = (billed[key] ?? 0) + Math.round(amount * 100) / months.length;
          }
        }
      }
    }
  }
  return Object.fromEntries(Object.entries(billed).filter(([, centimes]) => centimes !== 0));
}

/** The absorbed insurer closes its books, and the other takes them over. */
async function merge(net) {
  const { insurer, otherInsurer: absorbed } = net;
  await bill(absorbed, 2027, { closingDay: "2027-06-30" });
  await net.settle();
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
  const mishaps = { lost: 0, late: 0, withdrawn: 0, unnoticed: 0, wrongPremiums: 0 };
  // The offices send at the same time, so a bundle's fate must not depend on which comes first.
  const salt = roll(1_000_000);
  const rough = ({ senderId, messageType }, recipientId) => {
    const key = [salt, net.clock.now(), senderId, recipientId, messageType];
    const fate = hash("sha256", JSON.stringify(key), "buffer")[0] % 8;
    if (fate > 1) return undefined;
    mishaps[fate ? "lost" : "late"] += 1;
    return fate ? { refuse: "301" } : { delay: 100 * DAY };
  };
  async function round(now, isCalm) {
    const insurers = now < MERGER ? INSURERS : ["insurer"];
    for (const name of insurers) {
      const factor = !isCalm && roll(4) === 0 ? 2 : 1;
      mishaps.wrongPremiums += factor - 1;
      await exportRegister(net, world, name, now, {
        factor,
        correct: roll(2) ? "Checked" : undefined,
      });
    }
    let rows = 0;
    for (const name of CANTONS) {
      const mistake = isCalm ? undefined : ["withdrawn", "unnoticed"][roll(6)];
      const issued = await decide(net, world, name, now, mistake);
      if (mistake && issued > 0) mishaps[mistake] += 1;
      rows += issued;
    }
    net.sedex.fate = isCalm ? () => undefined : rough;
    await net.roundTrip();
    net.sedex.fate = () => undefined;
    for (const name of [...CANTONS, ...insurers])
      await remedyFailed(net[name], roll(2) ? "resend" : "dismiss");
    await net.settle();
    return rows;
  }
  /** Everyone catches up, as they must before a merger and at the end. */
  async function catchUp(now) {
    await net.roundTrip();
    for (let rounds = 0; (await round(now, true)) > 0; rounds++) expect(rounds).toBeLessThan(5);
  }

  for (const now of range(0, MONTHS + 1).filter((month) => month % 3 === 0)) {
    if (now === MERGER) {
      net.on("2027-06-25");
      await net.settle();
      await catchUp(MERGER - 1);
    }
    net.on(`${monthText(now)}-20`);
    await net.settle();
    if (now === MERGER) await merge(net);
    if (now > 0 && now < MONTHS) world.live(now);
    // What is late must still find the insurer that it was sent to.
    await round(now, now === MERGER - 3);
    if (now === 0 || now % 12 !== 0) continue;
    for (const name of now < MERGER ? INSURERS : ["insurer"])
      await bill(net[name], yearOf(now) - 1);
    await net.settle();
  }
  net.on("2029-09-20");
  await net.settle();
  await catchUp(MONTHS);
  net.on("2030-01-20");
  await bill(net.insurer, 2029);
  await net.settle();
  return mishaps;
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

test.each(SEEDS)(
  "three years of two cantons and two insurers are billed to the centime (seed %i)",
  async (seed) => {
    const world = new World(dice(seed), 24);
    const net = await country("2026-01-20", [...CANTONS, ...INSURERS]);
    const mishaps = await play(net, world, dice(seed + 1));

    expect(await billedTo(net, world)).toEqual(world.owed());
    for (const canton of CANTONS) {
      const statements = await statementsAt(net[canton]);
      expect(statements).toHaveLength(6);
      for (const { header } of statements) {
        const { rows } = await differences(net[canton], { messageId: header.messageId });
        expect([canton, header.senderId, header.messageDate, rows.slice(0, -2)]).toEqual([
          canton,
          header.senderId,
          header.messageDate,
          [],
        ]);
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
  400_000,
);
