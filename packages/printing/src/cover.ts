import type { SchemaFolder } from "@weibel/codec";
import type { StoredMessage } from "@weibel/ledger";
import type { Language, Phrase } from "@weibel/operations";
import {
  columnLabels,
  contactOf,
  formatAhvNumber,
  type Message,
  nameOf,
  outlineOf,
  type PersonOutline,
  typeOfMessage,
} from "@weibel/rules";
import type { Config } from "@weibel/runtime";
import type { Fact, Manuscript } from "./child/protocol.js";
import { contentFacts } from "./content.js";
import { day, sayIn, words } from "./words.js";

const times = () =>
  new Intl.DateTimeFormat("de-CH", {
    timeZone: "Europe/Zurich",
    dateStyle: "medium",
    timeStyle: "short",
  });

/** What the cover sheet says of a message. */
export function coverOf(
  message: StoredMessage & { body: Message },
  language: Language,
  config: Config,
  schemas: SchemaFolder | undefined,
): Omit<Manuscript, "chapters"> {
  const { body, direction, participantId, partnerId, messageId, state, test } = message;
  const { header, person = message.vn ? { vn: message.vn } : {} } = outlineOf(body);
  const say = sayIn(language);
  const facts = (...pairs: [Phrase, string | null | undefined][]): Fact[] =>
    pairs.flatMap(([label, value]) => (value ? { label: say(label), value } : []));
  const office = (id: string | undefined) => {
    const name = [...config.participants, ...config.partners].find(
      (known) => known.id === id && known.name,
    )?.name;
    return name ? `${name} (${id})` : id;
  };
  const type = typeOfMessage(body, schemas);
  const key = [message.messageType, message.subMessageType].filter(Boolean).join("-");
  const [from, to] = direction === "in" ? [partnerId, participantId] : [participantId, partnerId];
  const vn = person.vn && formatAhvNumber(person.vn);
  const name = joined(", ", person.officialName, person.firstName);

  return {
    language,
    title: type ? nameOf(type, language) : `${say(words.type)} ${key}`,
    warnings: [
      test && words.test,
      state === "rejected" && words.rejected,
      state === "duplicate" && words.duplicate,
      body.unchecked && words.unchecked,
    ].flatMap((warning) => (warning ? say(warning) : [])),
    // The number is first, so that a long name cannot push it off the line.
    person:
      joined(" · ", test ? "TEST" : "", vn, name) || `${say(words.message)} ${messageId ?? ""}`,
    before: [
      {
        heading: say(words.person),
        facts: facts(
          [columnLabels.officialName, person.officialName],
          [columnLabels.firstName, person.firstName],
          [columnLabels.vn, vn],
          [columnLabels.dateOfBirth, day(person.dateOfBirth ?? "")],
          [words.address, addressOf(person)],
        ),
      },
      {
        heading: say(words.message),
        facts: facts(
          [columnLabels.senderId, office(from)],
          [words.firstSender, office(header.originalSenderId)],
          [columnLabels.recipientId, office(to)],
          [direction === "in" ? words.received : words.created, times().format(message.createdAt)],
          [words.subject, header.subject],
          [words.comment, typeof body.header.comment === "string" ? body.header.comment : ""],
          [words.contact, joined(", ", ...Object.values(contactOf(header) ?? {}))],
          [words.ourReference, header.ourBusinessReferenceId],
          [words.yourReference, header.yourBusinessReferenceId],
          [words.type, key],
          [columnLabels.messageId, messageId],
          [words.records, body.recordCount],
        ),
      },
    ],
    after: [{ heading: say(words.content), facts: contentFacts(body, type, language) }],
    words: {
      documents: say(words.documents),
      page: say(words.page),
      pageOf: say(words.pageOf),
      incomplete: say(words.incomplete),
    },
  };
}

function addressOf({ address: at }: PersonOutline): string {
  const street = joined(" ", at?.street, at?.houseNumber);
  return joined(", ", street, joined(" ", at?.swissZipCode ?? at?.foreignZipCode, at?.town));
}

function joined(separator: string, ...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(separator);
}
