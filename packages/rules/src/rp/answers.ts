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

/** We accept a person that the XSD would refuse for its lengths or postcodes, but must not send one back. */
export function withinLimits(person: Person): Person {
  const { address } = person;
  const cut = (text: string, length: number) =>
    text.length > length ? [...text].slice(0, length).join("").trimEnd() : text;
  const cutIfAny = (text: string | undefined, length: number) => text && cut(text, length);
  return {
    ...person,
    officialName: cut(person.officialName, 100),
    firstName: cut(person.firstName, 100),
    address: {
      ...address,
      addressLine1: cutIfAny(address.addressLine1, 60),
      addressLine2: cutIfAny(address.addressLine2, 60),
      street: cutIfAny(address.street, 60),
      houseNumber: cutIfAny(address.houseNumber, 12),
      town: cut(address.town, 40),
      foreignZipCode: address.swissZipCode
        ? undefined
        : cut(address.foreignZipCode ?? NOT_GIVEN, 15),
    },
  };
}
