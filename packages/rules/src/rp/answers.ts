import type { Person } from "../standards/pv-common.js";
import { type Answer, type EntryContent, subjectOf } from "./decrees.js";
import { NOT_GIVEN } from "./formalities.js";
import type { RpKind } from "./kinds.js";

export interface RpContent {
  kind: RpKind;
  content: object;
}

/** The confirmation or rejection that carries an answer to a decree or a stop. */
export function answerMessage(request: EntryContent, answer: Answer): RpContent {
  const { decreeId, person } = subjectOf(request);
  const about = { decreeId, person: withinLimits(person) };
  const { reason, insuranceData, newInsurance, agency, stopMonth } = answer;
  if (request.kind === "stop") {
    return reason
      ? { kind: "stopReject", content: { ...about, stopRejectReason: reason, stopMonth } }
      : { kind: "stopConfirmation", content: about };
  }
  return reason
    ? {
        kind: "decreeReject",
        content: { ...about, decreeRejectReason: reason, newInsurance, agency },
      }
    : { kind: "decreeConfirmation", content: { ...about, insuranceData } };
}

// biome-ignore format: a table
const ADDRESS_LIMITS = [
  ["addressLine1", 60], ["addressLine2", 60], ["street", 60], ["houseNumber", 12], ["town", 40], ["foreignZipCode", 15],
] as const;
const NAME_LIMIT = 100;

const cut = (text: string, length: number) =>
  text.length > length ? [...text].slice(0, length).join("").trimEnd() : text;

/** We accept a person that the XSD would refuse for its lengths or postcodes, but must not send one back. */
export function withinLimits(person: Person): Person {
  const { officialName, firstName } = person;
  const { swissZipCode, foreignZipCode } = person.address;
  const tooLong = ADDRESS_LIMITS.filter(
    ([name, most]) => (person.address[name]?.length ?? 0) > most,
  );
  const hasOneZipCode = (swissZipCode === undefined) !== (foreignZipCode === undefined);
  const longestName = Math.max(officialName.length, firstName.length);
  if (tooLong.length === 0 && hasOneZipCode && longestName <= NAME_LIMIT) return person;

  const address = { ...person.address };
  for (const [name, most] of tooLong) address[name] = cut(address[name] ?? "", most);
  address.foreignZipCode = swissZipCode ? undefined : (address.foreignZipCode ?? NOT_GIVEN);
  const names = {
    officialName: cut(officialName, NAME_LIMIT),
    firstName: cut(firstName, NAME_LIMIT),
  };
  return { ...person, ...names, address };
}
