import { importStops, timelineOf, withdraw } from "@weibel/rp";
import { insure, issue, partners, vnOf, withRows } from "../../support/rp.js";
import { inventedPerson } from "../../support/samples.js";
import { MERGER, MONTHS, monthText, range, yearOf } from "./world.js";

// The offices' own applications: they know the world, and give Weibel tables.

const NEW_NUMBERS = 1000;
export const numbersOf = ({ number }) => [vnOf(number), vnOf(number + NEW_NUMBERS)];
const francs = (centimes) => (centimes / 100).toFixed(2);
const birthday = ({ born }) => `${monthText(born)}-17`;

function naming(person) {
  const [previousVn, vn] = numbersOf(person);
  const dateOfBirth = person.born === undefined ? {} : { dateOfBirth: birthday(person) };
  const named = { ...inventedPerson(person.number), ...dateOfBirth };
  return person.renumbered ? { person: { ...named, vn }, previousVn } : { person: named };
}

const insurerIn = ({ insurers }, month) =>
  month >= MERGER ? "insurer" : insurers[month < 12 ? 0 : 1];

/** An insurer's whole register in month `now`. With `factor`, this year's premiums are wrong. */
export function exportRegister(net, world, name, now, { factor = 1, correct = undefined } = {}) {
  const isMerged = name === "insurer" && now >= MERGER - 1;
  const rows = world.people.flatMap((person) => {
    const { born, died, insurers, premiums, subsidies } = person;
    const years = range(0, Math.min(yearOf(now), 2028) - 2025).filter(
      (index) =>
        (isMerged || insurers[Math.min(index, 1)] === name) &&
        yearOf(born ?? 0) <= 2026 + index &&
        12 * index <= (died ?? MONTHS),
    );
    const comes = years[0] === 1 && !(born >= 12);
    const start = comes ? "2027-01-01" : born === undefined ? "2000-01-01" : birthday(person);
    const leaves = !isMerged && now >= 12 && insurers[1] !== name && !(died < 12);
    const end = leaves
      ? { contractEndDate: "2026-12-31", newInsurance: partners[insurers[1]].bagNumber }
      : died !== undefined && { contractEndDate: `${monthText(died)}-09`, endReason: 2 };
    return years.map((index) => ({
      ...{ ...naming(person), ...end, accident: true, contractStartDate: start },
      canton: partners[subsidies[Math.min(Math.max(now, born ?? 0), MONTHS - 1)].canton].canton,
      validFrom: [start, `${2026 + index}-01-01`].sort()[1],
      premium: francs(premiums[index] * (index === years.at(-1) ? factor : 1)),
    }));
  });
  return insure(net[name], rows, { replace: true, correct });
}

/** What a canton means to have decreed for a month. It does not trouble to stop the decrees of the dead. */
function termsOf(person, name, month, now) {
  const subsidy = person.subsidies[month];
  if (subsidy?.canton !== name || yearOf(month) > yearOf(now)) return undefined;
  const isAnnounced = now >= MERGER - 1;
  const insurer =
    now >= MERGER
      ? "insurer"
      : insurerIn(person, isAnnounced ? month : Math.min(month, MERGER - 1));
  return {
    recipientId: partners[insurer].id,
    amount: francs(subsidy.amount),
    limitation: subsidy.capped,
  };
}

let serial = 0;

/** A canton compares its ledger with the world, and stops and issues what it takes. Gives how many rows that was. */
export async function decide(net, world, name, now, mistake?) {
  const site = net[name];
  const [stops, decrees] = [[], []];
  for (const person of world.people) {
    const [vn] = numbersOf(person);
    const wanted = (month) => JSON.stringify(termsOf(person, name, month, now));
    const open = new Set(range(0, (person.died ?? MONTHS - 1) + 1).filter(wanted));
    for (const decree of (await timelineOf(site.gateway, { vn })).decrees) {
      const { decreeId, beginMonth, endMonth, partnerId: recipientId, amount, limitation } = decree;
      const months = range(0, MONTHS).filter(
        (m) => beginMonth <= monthText(m) && monthText(m) <= endMonth,
      );
      const wrong = months.find(
        (m) => wanted(m) !== JSON.stringify({ recipientId, amount, limitation }),
      );
      for (const month of months) if (!(month >= wrong)) open.delete(month);
      if (wrong === undefined) continue;
      stops.push({
        decreeId,
        vn,
        ...(wrong === months[0] ? { annul: true } : { stopMonth: monthText(wrong - 1) }),
      });
    }
    const continues = (m) =>
      open.has(m) && open.has(m - 1) && m % 12 !== 0 && wanted(m) === wanted(m - 1);
    for (const begin of [...open].filter((month) => !continues(month))) {
      const end = range(begin + 1, MONTHS + 1).find((month) => !continues(month)) - 1;
      const period = {
        decreeId: `S${++serial}`,
        beginMonth: monthText(begin),
        endMonth: monthText(end),
      };
      decrees.push({ ...naming(person), ...period, ...termsOf(person, name, begin, now) });
    }
  }
  if (stops.length > 0) await withRows(importStops, site, stops);
  if (decrees.length === 0) return stops.length;
  if (mistake) {
    const tenfold = decrees.map((row) => ({ ...row, amount: (row.amount * 10).toFixed(2) }));
    const { journalId } = await issue(site, tenfold);
    if (mistake === "unnoticed") return stops.length + decrees.length;
    await withdraw(site.gateway, { importId: journalId, reason: "Ten times too much" });
  }
  await issue(site, decrees);
  return stops.length + decrees.length;
}
