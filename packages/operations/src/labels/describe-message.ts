import { isRecord, type SchemaFolder } from "@weibel/codec";
import {
  contentModelOf,
  headerModelOf,
  labelIn,
  type Message,
  type MessageType,
  nameOf,
  outlineOf,
  personElementOf,
  typeOfMessage,
} from "@weibel/rules";
import { type Language, lookUp, type Text, translate, words } from "@weibel/words";
import type { Directory } from "../composing/directory.js";
import { type Fact, inWords, Wording } from "./facts.js";

// A message's page and its cover sheet both show this description. Its main facts are taken out of
// a copy of the header and of the person, and all that is left follows. So none can be forgotten.

export interface Description {
  /** Nothing for a type that is not known. */
  title: string | undefined;
  /** What the sender has written to the reader. */
  comment: string | undefined;
  person: Fact[];
  /** Who has sent what to whom, and under which references. */
  message: Fact[];
  content: Fact[];
  /** The rest of the header. */
  further: Fact[];
}

/** As the ledger has it. A message that is pruned, or could not be read, has only the ledger's facts. */
export interface Described {
  body: Message | null;
  direction: string;
  partnerId: string | null;
  participantId: string | null;
  messageType: string;
  subMessageType: string | null;
  messageId: string | null;
}

export interface Reader {
  language: Language;
  directory: Directory;
  schemas: SchemaFolder | undefined;
}

type Elements = Record<string, unknown>;

const LISTED = ["title", "documentType", "documentDate"];
const PERSON = ["officialName", "firstName", "vn", "dateOfBirth", "sex", "address"];

export function describeMessage(message: Described, reader: Reader): Description {
  const body = message.body ?? { header: {}, content: {}, findings: [] };
  const type = typeOfMessage(body, reader.schemas);
  const inCatalogue = type ? type.family !== "other" : body.xsd === undefined;
  const wording = new Wording(reader.language, reader.directory, inCatalogue);
  const { attachment: _, ...header } = body.header;
  const element = personElementOf(body.content);
  // Of a type from an XSD we cannot tell what the person is to the rest, so the content keeps them.
  const apart = inCatalogue ? element : undefined;
  const person = Object.entries(element ?? outlineOf(body).person ?? {}).filter(
    ([name]) => apart || PERSON.includes(name),
  );
  return {
    title: type && titleOf(type, reader),
    comment: take(header, "comment"),
    person: personFacts(Object.fromEntries(person), wording),
    message: mainFacts(message, header, wording),
    content: wording.factsOf(body.content, type && contentModelOf(type), apart),
    // The documents are last, since there may be thousands.
    further: wording.factsOf(
      { ...header, attachment: restOfDocuments(body) },
      type && headerModelOf(type),
    ),
  };
}

/** An eForm has its name beside its number. The portal adds forms, whose XSDs then name them. */
function titleOf(type: MessageType, { language, schemas }: Reader): string {
  if (type.family !== "eform") return nameOf(type, language);
  const ours = lookUp(words.formTitles, type.formNumber ?? "");
  const title = ours
    ? translate(language, ours)
    : labelIn(schemas?.find(type.namespace)?.schema.labels, language);
  return inWords({ value: nameOf(type, language), meaning: title });
}

/** What the list of documents does not say. It has only those with a file. */
function restOfDocuments(body: Message): unknown {
  const { attachment } = body.header;
  const listed = outlineOf(body).header.attachment;
  if (!listed || !Array.isArray(attachment)) return attachment;
  return attachment.map((document, index) => {
    const rest = { ...document };
    if (listed[index]?.file?.length) for (const name of LISTED) take(rest, name);
    return rest;
  });
}

/** Removes a member that is text, and gives it. */
function take(elements: Elements, name: string): string | undefined {
  const value = elements[name];
  if (typeof value !== "string") return undefined;
  delete elements[name];
  return value;
}

/** A group's own copy, in its place, so that members can be taken from it. */
function takeFrom<Taken>(parent: Elements, name: string, use: (group: Elements) => Taken) {
  const group = parent[name];
  if (!isRecord(group)) return undefined;
  const rest = { ...group };
  const taken = use(rest);
  parent[name] = Object.values(rest).some((member) => member !== undefined) ? rest : undefined;
  return taken;
}

const joined = (separator: string, ...parts: (string | null | undefined)[]) =>
  parts.filter(Boolean).join(separator);

function mainFacts(message: Described, header: Elements, wording: Wording): Fact[] {
  const { direction, partnerId, participantId, messageType, subMessageType, messageId } = message;
  const [senderId, recipientId] =
    direction === "in" ? [partnerId, participantId] : [participantId, partnerId];
  // Where the header says something else than the ledger, both are shown.
  const recorded = { senderId, recipientId, messageType, subMessageType, messageId };
  for (const [name, value] of Object.entries(recorded))
    if (String(header[name]) === value) delete header[name];

  const contactIn = (parent: Elements, name: string) =>
    takeFrom(parent, name, (contact) =>
      joined(", ", ...Object.keys(contact).map((part) => take(contact, part))),
    );
  const contact =
    takeFrom(header, "extension", (extension) => contactIn(extension, "contactInformation")) ??
    contactIn(header, "declarationLocalReference");
  const reference = (whose: string) =>
    take(header, `${whose}BusinessReferenceId`) ?? take(header, `${whose}BusinessReferenceID`);
  const facts: [Text, string | null | undefined][] = [
    [words.common.from, senderId],
    [words.cover.firstSender, take(header, "originalSenderId")],
    [words.common.to, recipientId],
    [words.cover.subject, take(header, "subject")],
    [words.cover.contact, contact],
    [words.cover.ourReference, reference("our")],
    [words.cover.yourReference, reference("your")],
    [words.cover.type, joined("-", messageType, subMessageType)],
    [words.columns.messageId, messageId],
  ];
  return facts.flatMap(([label, value]) =>
    value ? { label: wording.say(label), ...wording.valueOf("", value), value } : [],
  );
}

function personFacts(person: Elements, wording: Wording): Fact[] {
  const lines = takeFrom(person, "address", (address) => addressLines(address, wording));
  const { address: more, ...rest } = person;
  const inOrder = { ...Object.fromEntries(PERSON.map((name) => [name, undefined])), ...rest };
  const facts = wording.factsOf(inOrder, undefined);
  const postal = lines ? [{ label: wording.say(words.cover.address), value: lines }] : [];
  const others = wording.factsOf(isRecord(more) ? more : { address: more }, undefined);
  const named = facts.filter(({ name = "" }) => PERSON.includes(name));
  return [...named, ...postal, ...others, ...facts.slice(named.length)];
}

/** As on an envelope. */
function addressLines(address: Elements, wording: Wording): string {
  const part = (name: string) => take(address, name);
  const [box, country] = [part("postOfficeBoxNumber"), part("country")];
  return joined(
    "\n",
    part("addressLine1"),
    part("addressLine2"),
    joined(" ", part("street"), part("houseNumber")),
    joined(" ", part("postOfficeBoxText") ?? (box && wording.say(words.cover.box)), box),
    joined(" ", part("swissZipCode") ?? part("foreignZipCode"), part("town")),
    part("locality"),
    country && inWords(wording.valueOf("country", country)),
  );
}
