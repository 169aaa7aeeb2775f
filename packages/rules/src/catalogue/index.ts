import { accidentInsuranceTypes } from "./accident-insurance.js";
import { borrowedTypes } from "./borrowed-types.js";
import { crossBorderRefusalTypes } from "./cross-border-refusal.js";
import { delegationType } from "./delegation.js";
import { dossierTypes } from "./dossier.js";
import { formType, isFormType, knownFormTypes } from "./eforms.js";
import { keyOf, type MessageType } from "./message-type.js";
import { personMutationTypes } from "./person-mutation.js";
import { rpTypes } from "./premium-reduction.js";

export const catalogue: readonly MessageType[] = [
  ...dossierTypes,
  ...accidentInsuranceTypes,
  ...borrowedTypes,
  ...personMutationTypes,
  delegationType,
  ...crossBorderRefusalTypes,
  ...knownFormTypes,
  ...Object.values(rpTypes),
];

const byKey = new Map(catalogue.map((type) => [keyOf(type), type]));
const byMessageType = new Map(catalogue.map((type) => [type.messageType, type]));

export function findType(messageType: string, subMessageType: string): MessageType | undefined {
  const listed = byKey.get(keyOf({ messageType, subMessageType }));
  return listed ?? (isFormType(messageType) ? formType(messageType, subMessageType) : undefined);
}

/** An envelope names no subtype. Any entry of its type tells the family and the specification. */
export function findAnySubtype(messageType: string): MessageType | undefined {
  return byMessageType.get(messageType) ?? findType(messageType, "000000");
}
