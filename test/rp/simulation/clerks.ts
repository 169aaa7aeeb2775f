import { booksOf, readAccounts } from "@weibel/ledger";
import { importStops, withdraw } from "@weibel/rp";
import { decreesOf, zurichDay } from "@weibel/rules";
import { insure, issue, partners, vnOf, withRows } from "../../support/rp.js";
import { inventedPerson } from "../../support/samples.js";
import { dayIn, MERGER, MONTHS, monthOf, monthText, range, yearOf } from "./world.js";

// The offices' own applications: they know the world, and give Weibel tables.

const NEW_NUMBERS = 100_000;
export const numbersOf = ({ number }) => [vnOf(number), vnOf(number + NEW_NUMBERS)];
const francs = (centimes) => (centimes / 100).toFixed(2);
const birthday = ({ born, date }) => dayIn(born, date);

function naming(person) {
  const [previousVn, vn] = numbersOf(person);
  const dateOfBirth = person.born === undefined ? {} : { dateOfBirth: birthday(person) };
  const named = { ...inventedPerson(person.number), ...dateOfBirth };
  return person.renumbered ? { person: { ...named, vn }, previousVn } : { person: named };
}

const insurerIn = ({ insurers }, month) =>
  month >= MERGER ? "insurer" : insurers[month < 12 ? 0 : 1];

/** A person's rows in an insurer's register in month `now`. */
function rowsOf(person, name, now, mistake) {
  const { born, died, date, insurers, premiums, subsidies } = person;
  const isMerged = name === "insurer" && now >= MERGER - 1;
  const years = range(0, Math.min(yearOf(now), 2028) - 2025).filter(
    (index) =>
      (isMerged || insurers[Math.min(index, 1)] === name) &&
      yearOf(born ?? 0) <= 2026 + index &&
      12 * index <= (died ?? MONTHS),
  );
  const comes = years[0] === 1 && !(born >= 12);
  const start = comes ? "2027-01-01" : born === undefined ? "2000-01-01" : birthday(person);
  const leaves = !isMerged && now >= 12 && insurers[1] !== name && !(died < 12);
  const death = died ?? (mistake?.died >= 12 * years.at(-1) ? mistake.died : undefined);
  const end = leaves
    ? { contractEndDate: "2026-12-31", newInsurance: partners[insurers[1]].bagNumber }
    : death !== undefined && { contractEndDate: dayIn(death, date), endReason: 2 };
  return years.map((index) => ({
    ...{ ...naming(person), ...end, accident: true, contractStartDate: start },
    canton: partners[subsidies[Math.min(Math.max(now, born ?? 0), MONTHS - 1)].canton].canton,
    validFrom: [start, `${2026 + index}-01-01`].sort()[1],
    premium: francs(premiums[index] * (index === mistake?.year ? 2 : 1)),
  }));
}

/** An insurer's application. It makes mistakes, and remembers all that it has told Weibel. */
export class Registrar {
  counts = { wrongPremium: 0, falseDeath: 0 };
  /** For each person, `{ day, isCorrection, rows }` of each import. */
  told = new Map();
  #mistakes = new Map();

  constructor(site, name) {
    Object.assign(this, { site, name });
  }

  /** Imports those who have changed, or with `everyone` the whole register. */
  async exportRegister(world, now, { isCalm, correct, everyone }) {
    const day = zurichDay(this.site.clock.now());
    const file = world.people.flatMap((person) => {
      const rows = rowsOf(person, this.name, now, isCalm ? undefined : this.#mistake(person, now));
      const before = this.told.get(person.number) ?? [];
      if (rows.length === 0) return [];
      if (!everyone && JSON.stringify(before.at(-1)?.rows) === JSON.stringify(rows)) return [];
      this.told.set(person.number, [...before, { day, isCorrection: Boolean(correct), rows }]);
      return rows;
    });
    if (file.length > 0) await insure(this.site, file, { replace: true, correct });
  }

  /** One that has been made is put right at every second look. */
  #mistake({ number, roll, born = 0 }, now) {
    const fate = roll(24);
    if (fate >= 12) this.#mistakes.delete(number);
    if (fate < 2) {
      this.#mistakes.set(number, { year: Math.max(yearOf(now) - 2026 - fate, 0) });
      this.counts.wrongPremium += 1;
    } else if (fate === 2 && now - 1 > born) {
      this.#mistakes.set(number, { died: now - 1 });
      this.counts.falseDeath += 1;
    }
    return this.#mistakes.get(number);
  }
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
  const { db } = site.gateway.ledger;
  const [book] = await booksOf(db, [site.id]);
  const vns = world.people.map((person) => numbersOf(person)[0]);
  const accounts = book && (await readAccounts(db, book, vns, zurichDay(site.clock.now())));
  for (const person of world.people) {
    const [vn] = numbersOf(person);
    const terms = range(0, MONTHS).map((month) =>
      JSON.stringify(termsOf(person, name, month, now)),
    );
    const wanted = (month) => terms[month];
    const open = new Set(range(0, (person.died ?? MONTHS - 1) + 1).filter(wanted));
    for (const decree of decreesOf(accounts?.entriesOf(vn) ?? [])) {
      const { decreeId, beginMonth, endMonth, partnerId: recipientId, amount, limitation } = decree;
      const months = range(monthOf(beginMonth), monthOf(endMonth) + 1);
      const decreed = JSON.stringify({ recipientId, amount, limitation });
      const wrong = months.find((month) => wanted(month) !== decreed);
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
