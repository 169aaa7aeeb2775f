import type { SchemaFolder } from "@weibel/codec";
import { findAnySubtype, findAnyType, nameOf, xsdTypesOf } from "@weibel/rules";
import { type Language, lookUp, translate, words } from "@weibel/words";

/** An envelope names no subtype, so a package is known only by its family, or by its only XSD. */
export function typeName(
  language: Language,
  messageType: string | null,
  subMessageType?: string | null,
  schemas?: SchemaFolder,
) {
  if (messageType === null) return translate(language, words.common.unreadable);
  const type = subMessageType ? findAnyType(schemas, { messageType, subMessageType }) : undefined;
  if (type) return nameOf(type, language);
  const family = lookUp(words.families, findAnySubtype(messageType)?.family ?? "");
  if (family) return `${translate(language, family)} ${messageType}`;
  const [name, another] = new Set(
    xsdTypesOf(schemas, messageType).map((each) => nameOf(each, language)),
  );
  if (name === undefined)
    return translate(language, words.common.unknownType({ type: messageType }));
  return another === undefined ? name : `${translate(language, words.common.type)} ${messageType}`;
}
