import type { SchemaFolder } from "@weibel/codec";
import { type Language, lookUp, type Phrases, translate } from "@weibel/operations";
import { type Family, findAnySubtype, findAnyType, nameOf, xsdTypesOf } from "@weibel/rules";
import { common } from "./common.js";

const families: Partial<Phrases<Family>> = {
  dossier: ["Dossier", "Dossier", "Incarto", "Dossier"],
  "accident-insurance": [
    "Unfallversicherung",
    "Assurance-accidents",
    "Assicurazione infortuni",
    "Accident insurance",
  ],
  "person-mutation": [
    "Personenmutation",
    "Mutation de personne",
    "Mutazione di persona",
    "Person mutation",
  ],
  delegation: ["Delegation", "Délégation", "Delega", "Delegation"],
  "cross-border-refusal": [
    "Ablehnung Grenzgänger",
    "Refus frontaliers",
    "Rifiuto frontalieri",
    "Cross-border refusal",
  ],
  eform: ["eFormular", "eFormulaire", "eModulo", "eForm"],
  "premium-reduction": common.rp,
};

/** An envelope names no subtype, so a package is known only by its family, or by its only XSD. */
export function typeName(
  language: Language,
  messageType: string | null,
  subMessageType?: string | null,
  schemas?: SchemaFolder,
) {
  if (messageType === null) return translate(language, common.unreadable);
  const type = subMessageType ? findAnyType(schemas, { messageType, subMessageType }) : undefined;
  if (type) return nameOf(type, language);
  const family = lookUp(families, findAnySubtype(messageType)?.family ?? "");
  if (family) return `${translate(language, family)} ${messageType}`;
  const [name, another] = new Set(
    xsdTypesOf(schemas, messageType).map((each) => nameOf(each, language)),
  );
  if (name === undefined) return translate(language, common.unknownType, { type: messageType });
  return another === undefined ? name : `${translate(language, common.type)} ${messageType}`;
}
