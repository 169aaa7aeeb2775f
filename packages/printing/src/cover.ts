import type { StoredMessage } from "@weibel/ledger";
import { describeMessage, type Fact, inWords, type Reader } from "@weibel/operations";
import { formatAhvNumber, type Message, outlineOf } from "@weibel/rules";
import { swissTime, words } from "@weibel/words";
import type { Line, Manuscript } from "./child/protocol.js";
import { sayIn } from "./say.js";

/** About forty pages. */
const MOST_LINES = 2000;
/** About a page. Only a header with a hundred files has more. */
const LONGEST_SMALL_PRINT = 12_000;

/** What the cover sheet says of a message. */
export function coverOf(
  message: StoredMessage & { body: Message },
  reader: Reader,
): Omit<Manuscript, "chapters"> {
  const { body, direction, messageId, state, test } = message;
  const { language } = reader;
  const say = sayIn(language);
  const { title, comment, person, content, further, ...main } = describeMessage(message, reader);
  const { vn = message.vn, officialName, firstName } = outlineOf(body).person ?? {};
  const key = joined("-", message.messageType, message.subMessageType);
  const shortened = say(words.cover.shortened);
  const section = (heading: string, facts: Fact[]) => {
    const lines = facts.flatMap((fact) => linesOf(fact, 0));
    const rest = lines.length > MOST_LINES ? [{ label: shortened }] : [];
    return { heading, lines: [...lines.slice(0, MOST_LINES), ...rest] };
  };
  const recorded = [
    {
      label: say(direction === "in" ? words.cover.received : words.cover.created),
      value: swissTime(message.createdAt.toISOString()),
    },
    ...(body.recordCount ? [{ label: say(words.cover.records), value: body.recordCount }] : []),
  ];

  return {
    language,
    title: title ?? `${say(words.cover.type)} ${key}`,
    warnings: [
      test && words.cover.test,
      state === "rejected" && words.cover.rejected,
      state === "duplicate" && words.cover.duplicate,
      body.unchecked && words.cover.unchecked,
    ].flatMap((warning) => (warning ? say(warning) : [])),
    // The number is first, so that a long name cannot push it off the line.
    person:
      joined(
        " · ",
        test ? "TEST" : "",
        vn && formatAhvNumber(vn),
        joined(", ", officialName, firstName),
      ) || `${say(words.cover.message)} ${messageId ?? ""}`,
    before: [
      section(say(words.cover.comment), comment ? [{ label: comment, facts: [] }] : []),
      section(say(words.cover.person), person),
      section(say(words.cover.message), [...main.message, ...recorded]),
    ],
    after: [section(say(words.cover.content), content)],
    further: smallPrint(further, shortened),
    words: {
      documents: say(words.cover.documents),
      further: say(words.cover.further),
      page: say(words.cover.page),
      pageOf: say(words.cover.pageOf({ page: "{page}", pages: "{pages}" })),
      incomplete: say(words.cover.incomplete),
    },
  };
}

function linesOf(fact: Fact, depth: number): Line[] {
  const { label, facts } = fact;
  if (!facts) return [{ label, value: inWords(fact), depth }];
  return [{ label, depth }, ...facts.flatMap((inner) => linesOf(inner, depth + 1))];
}

/** One paragraph for the single values, and one for each group. */
function smallPrint(facts: Fact[], shortened: string): string[] {
  const runIn = (list: Fact[]): string =>
    list
      .map((fact) =>
        fact.facts ? `${fact.label} [${runIn(fact.facts)}]` : `${fact.label}: ${inWords(fact)}`,
      )
      .join(" · ");
  const groups = facts.flatMap(({ label, facts }) => (facts ? `${label} – ${runIn(facts)}` : []));
  const text = joined("\n", runIn(facts.filter((fact) => !fact.facts)), ...groups);
  const isLong = text.length > LONGEST_SMALL_PRINT;
  const kept = isLong
    ? `${text.slice(0, text.lastIndexOf(" ", LONGEST_SMALL_PRINT))} …\n${shortened}`
    : text;
  return kept ? kept.split("\n") : [];
}

function joined(separator: string, ...parts: (string | null | undefined)[]): string {
  return parts.filter(Boolean).join(separator);
}
