import type { SchemaFolder } from "@weibel/codec";
import type { StoredMessage } from "@weibel/ledger";
import {
  contactOf,
  formatAhvNumber,
  type Message,
  nameOf,
  outlineOf,
  type PersonOutline,
  typeOfMessage,
} from "@weibel/rules";
import { type Config, configuredName } from "@weibel/runtime";
import { type Language, swissDay, type Text, words } from "@weibel/words";
import type { Fact, Manuscript } from "./child/protocol.js";
import { contentFacts } from "./content.js";
import { sayIn } from "./say.js";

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
  const facts = (...pairs: [Text, string | null | undefined][]): Fact[] =>
    pairs.flatMap(([label, value]) => (value ? { label: say(label), value } : []));
  const office = (id: string | undefined) => {
    const name = configuredName(config, id);
    return name ? `${name} (${id})` : id;
  };
  const type = typeOfMessage(body, schemas);
  const key = [message.messageType, message.subMessageType].filter(Boolean).join("-");
  const [from, to] = direction === "in" ? [partnerId, participantId] : [participantId, partnerId];
  const vn = person.vn && formatAhvNumber(person.vn);
  const name = joined(", ", person.officialName, person.firstName);

  return {
    language,
    title: type ? nameOf(type, language) : `${say(words.cover.type)} ${key}`,
    warnings: [
      test && words.cover.test,
      state === "rejected" && words.cover.rejected,
      state === "duplicate" && words.cover.duplicate,
      body.unchecked && words.cover.unchecked,
    ].flatMap((warning) => (warning ? say(warning) : [])),
    // The number is first, so that a long name cannot push it off the line.
    person:
      joined(" · ", test ? "TEST" : "", vn, name) ||
      `${say(words.cover.message)} ${messageId ?? ""}`,
    before: [
      {
        heading: say(words.cover.person),
        facts: facts(
          [words.columns.officialName, person.officialName],
          [words.columns.firstName, person.firstName],
          [words.columns.vn, vn],
          [words.columns.dateOfBirth, swissDay(person.dateOfBirth ?? "")],
          [words.cover.address, addressOf(person)],
        ),
      },
      {
        heading: say(words.cover.message),
        facts: facts(
          [words.columns.senderId, office(from)],
          [words.cover.firstSender, office(header.originalSenderId)],
          [words.columns.recipientId, office(to)],
          [
            direction === "in" ? words.cover.received : words.cover.created,
            times().format(message.createdAt),
          ],
          [words.cover.subject, header.subject],
          [words.cover.comment, typeof body.header.comment === "string" ? body.header.comment : ""],
          [words.cover.contact, joined(", ", ...Object.values(contactOf(header) ?? {}))],
          [words.cover.ourReference, header.ourBusinessReferenceId],
          [words.cover.yourReference, header.yourBusinessReferenceId],
          [words.cover.type, key],
          [words.columns.messageId, messageId],
          [words.cover.records, body.recordCount],
        ),
      },
    ],
    after: [{ heading: say(words.cover.content), facts: contentFacts(body, type, language) }],
    words: {
      documents: say(words.cover.documents),
      page: say(words.cover.page),
      pageOf: say(words.cover.pageOf({ page: "{page}", pages: "{pages}" })),
      incomplete: say(words.cover.incomplete),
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
