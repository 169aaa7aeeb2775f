import { recordsOf } from "../../support/rp.js";
import { numbersOf } from "./clerks.js";
import { dayIn, monthOf, monthText, range } from "./world.js";

// What the statements must add up to at a closing day, worked out from what an insurer's own
// application knows: the rows that it has imported, and the requests that it was told are confirmed.
// Both sums are centimes by `canton person month`.

function personNumbers({ people }) {
  return new Map(people.flatMap((person) => numbersOf(person).map((vn) => [vn, person.number])));
}

/** The decrees that these insurers had confirmed by a day, with their stops. */
async function bookedBy(insurers, closingDay) {
  const decrees = new Map();
  for (const insurer of insurers) {
    const requests = new Map((await insurer.delivered()).map((m) => [m.header.messageId, m]));
    const confirmations = (await insurer.notices())
      .filter(({ type, at }) => type.endsWith("-confirmed") && at.slice(0, 10) <= closingDay)
      .sort((a, b) => a.id - b.id);
    for (const { messageId, senderId } of confirmations) {
      const { decree, stop } = requests.get(messageId).content;
      if (decree) decrees.set(decree.decreeId, { ...decree, senderId });
      else decrees.get(stop.decree.decreeId).endMonth = stop.stopMonth;
    }
  }
  return decrees.values();
}

/** The last import by the closing day, or a later correction, each as its day has ended. */
function rowsAt(imports, closingDay) {
  const last = imports.findLast(({ day, isCorrection }) => day <= closingDay || isCorrection);
  return imports.findLast(({ day }) => day === last.day).rows;
}

/** `insurers` are the one that bills, after any that it has absorbed. */
export async function owedAt(closingDay, world, insurers, { told }) {
  const [owed, numbers] = [{}, personNumbers(world)];
  for (const decree of await bookedBy(insurers, closingDay)) {
    const number = numbers.get(decree.person.vn);
    const rows = rowsAt(told.get(number), closingDay);
    const lastMonth = Math.min(monthOf(decree.endMonth), monthOf(closingDay));
    for (const month of range(monthOf(decree.beginMonth), lastMonth + 1)) {
      const row = rows.findLast(({ validFrom }) => validFrom <= dayIn(month, 31));
      if (!row || row.contractEndDate < dayIn(month, 1)) continue;
      const francs = decree.limitation ? Math.min(decree.amount, row.premium) : decree.amount;
      owed[`${decree.senderId} ${number} ${monthText(month)}`] = Math.round(francs * 100);
    }
  }
  return owed;
}

export const statementsAt = async (canton) =>
  (await canton.delivered()).filter(({ content }) => content.statement);

/** The sum of all statements that the cantons have received from these insurers. */
export async function billedTo(cantons, world, insurers) {
  const [billed, numbers] = [{}, personNumbers(world)];
  for (const canton of cantons) {
    for (const { header } of await statementsAt(canton)) {
      if (insurers.every(({ id }) => id !== header.senderId)) continue;
      for (const { person, statementPersonPeriod } of await recordsOf(canton, header.messageId)) {
        for (const { beginMonth, endMonth, amount } of statementPersonPeriod) {
          const months = range(monthOf(beginMonth), monthOf(endMonth) + 1);
          for (const month of months) {
            const key = `${canton.id} ${numbers.get(person.vn)} ${monthText(month)}`;
            billed[key] = (billed[key] ?? 0) + Math.round(amount * 100) / months.length;
          }
        }
      }
    }
  }
  return Object.fromEntries(Object.entries(billed).filter(([, centimes]) => centimes !== 0));
}
