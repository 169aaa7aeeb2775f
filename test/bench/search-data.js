// A year of invented traffic. Each message follows from its number, so a search knows what to ask.
import { insertMessages, insertPackage, keyHash, newId } from "@weibel/ledger";
import { checkDigitOf, fault, findingOf, findType, outlineOf } from "@weibel/rules";
import { sampleOf } from "../../packages/cli/dist/demo/samples.js";

const contact = { name: "Team", phone: "0441234567", email: "team@example.ch" };
export const PARTICIPANTS = [
  { id: "7-27-1", roles: ["insurer", "compensation-fund"], bagNumber: "01999", contact },
];
export const PARTNERS = Array.from({ length: 61 }, (_, index) => `6-${100 + index}000-1`);
export const TYPES = ["5201-000101", "5201-000101", "5201-000101", "5202-000401", "2021-000102"];

const PER_PACKAGE = 500;
const PEOPLE = 300_007;
const YEAR = 365 * 86_400_000;
const SYLLABLES = "ba bri chi da fu gal hü ka lo mei mü ne ro schw sta ti vo wei zü am".split(" ");
const ENDINGS = "er li mann etti ond egger ini az berg ler".split(" ");
const FIRST_NAMES = "Anna Beat Chiara Didier Elin Flurin Gian Hélène Ivo Jana Léa".split(" ");

const typeAt = (number) => TYPES[Math.floor(number / PER_PACKAGE) % TYPES.length];

/** One family name in eight has a second part, a particle or a letter such as đ. */
function familyName(person, name) {
  const unusual = [`${name}-Müller`, `Meier ${name}`, `von ${name}`, `Đ${name.slice(1)}ić`];
  return person % 20 === 0 ? "Müller" : (unusual[person % 31] ?? name);
}

/** One person in twenty has the commonest name, and the rest share 4,000 others. */
export function keysAt(number) {
  const person = (number * 7919) % PEOPLE;
  const digits = `7569${String(person).padStart(8, "0")}`;
  const spread = Math.floor(person / 20);
  const name =
    SYLLABLES[person % 20] + SYLLABLES[spread % 20] + ENDINGS[Math.floor(spread / 20) % 10];
  const hash = keyHash(number);
  return {
    number,
    vn: digits + checkDigitOf(digits),
    officialName: familyName(person, name[0].toUpperCase() + name.slice(1)),
    firstName: FIRST_NAMES[person % FIRST_NAMES.length],
    messageId: hash,
    decreeId: `V-${hash.slice(0, 10)}`,
    reference: `R-${hash.slice(10, 20)}`,
  };
}

/** Only decrees have a decree id, and only dossiers a reference, so those are a neighbour's. */
export function keysOf(number) {
  const cycle = number - (number % (PER_PACKAGE * TYPES.length)) + (number % PER_PACKAGE);
  const { decreeId } = keysAt(cycle);
  return { ...keysAt(number), decreeId, reference: keysAt(cycle + 4 * PER_PACKAGE).reference };
}

function rowOf(template, number, { partnerId, direction, id }) {
  const { vn, officialName, firstName, messageId, decreeId, reference } = keysAt(number);
  const [[kind, about]] = Object.entries(template.content);
  const person = { ...(about.person ?? about), vn, officialName, firstName };
  const header = { ...template.header, messageId };
  if (!about.person)
    Object.assign(header, { businessProcessId: reference, ourBusinessReferenceId: reference });
  const content = {
    [kind]: about.person ? { ...about, person, ...(about.decreeId && { decreeId }) } : person,
  };
  const rule = number % 997 === 0 ? "value.invalid" : number % 23 === 0 ? "value.phone" : undefined;
  const message = {
    header,
    content,
    findings: rule ? [findingOf(fault(rule, "header", "Mend it."))] : [],
  };
  const received = rule === "value.invalid" ? "rejected" : "accepted";
  const state = direction === "in" ? received : "outgoing";
  const claim = state === "accepted" ? messageId : undefined;
  const { messageType } = header;
  return {
    state,
    entry: number % PER_PACKAGE,
    partnerId,
    messageType,
    message,
    outline: outlineOf(message),
    digest: messageId,
    claim,
    deliveryId: claim && id,
  };
}

/** Writes through the same statements as the validate worker. */
export async function fillLedger({ ledger }, total) {
  const participantId = PARTICIPANTS[0].id;
  const templates = new Map(TYPES.map((key) => [key, sampleOf(findType(...key.split("-")))]));
  let writing = Promise.resolve();
  for (let first = 0; first < total; first += PER_PACKAGE) {
    const partnerId = PARTNERS[(first / PER_PACKAGE) % PARTNERS.length];
    const id = newId();
    // Every other package of dossiers is ours.
    const direction = (first / PER_PACKAGE) % (2 * TYPES.length) === 4 ? "out" : "in";
    const rows = Array.from({ length: Math.min(PER_PACKAGE, total - first) }, (_, index) =>
      rowOf(templates.get(typeAt(first)), first + index, { partnerId, direction, id }),
    );
    const at = new Date(Date.now() - YEAR * (1 - first / total));
    const shared = { direction, participantId };
    const record = {
      ...shared,
      id,
      partnerId,
      state: direction === "in" ? "delivered" : "arrived",
      test: false,
      findings: [],
      createdAt: at,
    };
    await writing;
    await insertPackage(ledger.db, { ...record, envelopeId: id, messageType: rows[0].messageType });
    writing = insertMessages(ledger.db, { ...shared, packageId: id, at }, rows);
    // Lets the statement leave before the next rows are made.
    await new Promise(setImmediate);
  }
  await writing;
}
