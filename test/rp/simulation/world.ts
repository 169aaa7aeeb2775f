import { hash } from "node:crypto";

// What really happens to some invented people, and what is owed for them. Nothing here comes from the
// product. Months count from January 2026, and money is in centimes.

export const MONTHS = 36;
/** From July 2027, `otherInsurer` is part of `insurer`. */
export const MERGER = 18;

export const yearOf = (month) => 2026 + Math.floor(month / 12);
export const monthText = (month) => `${yearOf(month)}-${String((month % 12) + 1).padStart(2, "0")}`;
export const monthOf = (day) => (Number(day.slice(0, 4)) - 2026) * 12 + Number(day.slice(5, 7)) - 1;
export const dayIn = (month, date) => {
  const last = new Date(Date.UTC(2026, month + 1, 0)).getUTCDate();
  return `${monthText(month)}-${String(Math.min(date, last)).padStart(2, "0")}`;
};
export const range = (from, until) =>
  Array.from({ length: Math.max(until - from, 0) }, (_, i) => from + i);

/** Whole numbers below a bound, the same for the same seed (Park and Miller's generator). */
export function dice(seed) {
  let state = (hash("sha256", String(seed), "buffer").readUInt32BE() % 2147483646) + 1;
  return (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
}

export class World {
  people = [];
  /** How often each thing has happened. */
  counts = { move: 0, birth: 0, death: 0, newNumber: 0, reassessment: 0 };

  /** Each seed has people of its own, and its own dice for what happens to them. */
  constructor(seeds, size) {
    this.rolls = seeds.map(dice);
    for (const roll of this.rolls) for (const _ of range(0, size)) this.#addPerson(roll, undefined);
  }

  #addPerson(roll, born) {
    const first = roll(2) ? "insurer" : "otherInsurer";
    const person = {
      ...{ number: this.people.length, roll, born, died: undefined, renumbered: false },
      /** The day of the month on which they are born, and die. */
      date: [1, 31, 1 + roll(31)][roll(3)],
      /** Of 2026, and from 2027 on. */
      insurers: [
        first,
        roll(3) || born >= 12 ? first : first === "insurer" ? "otherInsurer" : "insurer",
      ],
      premiums: range(0, 3).map(() => 9000 + 5 * roll(7000)),
      subsidies: [],
    };
    const canton = roll(2) ? "bern" : "vaud";
    for (const start of [0, 12, 24])
      this.#assess(person, canton, Math.max(start, born ?? 0), start + 12);
    this.people.push(person);
  }

  #assess(person, canton, from, until) {
    const { roll } = person;
    const subsidy = { canton, amount: 5000 + 5 * roll(8000), capped: roll(2) === 1 };
    for (const month of range(from, until)) person.subsidies[month] = subsidy;
  }

  /** What has happened since the offices last looked, which they hear of in month `now`. */
  live(now) {
    const { counts } = this;
    const lately = (roll) => Math.max(now - 1 - roll(3), 0);
    for (const person of this.people.filter(({ died }) => died === undefined)) {
      const { roll, insurers } = person;
      const month = Math.max(lately(roll), person.born ?? 0);
      const hasMovedOn = insurers[0] !== insurers[1] && month < 12 && now >= 12;
      const fate = roll(40);
      if (fate < 2) {
        const canton = person.subsidies[month].canton === "bern" ? "vaud" : "bern";
        this.#assess(person, canton, month, MONTHS);
        counts.move += 1;
      } else if (fate < 5) {
        const from = Math.max(now - roll(18), person.born ?? 0);
        const { canton } = person.subsidies[from];
        const until = range(from, MONTHS + 1).find(
          (m) => m > from && (m % 12 === 0 || person.subsidies[m].canton !== canton),
        );
        this.#assess(person, canton, from, until);
        counts.reassessment += 1;
      } else if (fate === 5 && month > (person.born ?? 0) && !hasMovedOn) {
        person.died = month;
        counts.death += 1;
      } else if (fate === 6 && !person.renumbered) {
        person.renumbered = true;
        counts.newNumber += 1;
      }
    }
    for (const roll of this.rolls) {
      if (roll(4) > 0) continue;
      this.#addPerson(roll, lately(roll));
      counts.birth += 1;
    }
  }

  /** What is owed in the end: centimes by `canton person month`. A month counts if the person lived on one of its days. */
  owed(idOf) {
    const owed = {};
    for (const { number, born = 0, died = MONTHS - 1, premiums, subsidies } of this.people) {
      for (const month of range(born, died + 1)) {
        const { canton, amount, capped } = subsidies[month];
        const premium = premiums[Math.floor(month / 12)];
        owed[`${idOf(canton)} ${number} ${monthText(month)}`] = capped
          ? Math.min(amount, premium)
          : amount;
      }
    }
    return owed;
  }
}
