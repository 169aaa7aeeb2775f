import {
  MESSAGE_OUTCOMES,
  MESSAGE_STATES,
  type MessageSummary,
  type SearchQuery,
  type searchFacets,
} from "@weibel/operations";
import { formatAhvNumber } from "@weibel/rules";
import { Page } from "../page.js";
import { More, Office, State, Table, TestMark, Time } from "../parts.js";
import { useReader } from "../reader.js";
import { common, states } from "../words/common.js";
import type { Phrase } from "../words/phrase.js";
import { words } from "./words.js";

interface Props {
  query: SearchQuery;
  facets: Awaited<ReturnType<typeof searchFacets>>;
  items: MessageSummary[];
  nextCursor: string | null;
}

export function SearchPage({ query, facets, items, nextCursor }: Props) {
  const { say, type, office, rule } = useReader();
  const typeText = (key: string) => `${key} ${type(key.split("-")[0] ?? key, key.split("-")[1])}`;
  // The filters belong to the form of the search box, so that text and filters go together.
  const filter = (
    name: "type" | "partnerId" | "state" | "outcome" | "rule",
    label: Phrase,
    options: string[][],
  ) => (
    <label>
      {say(label)}
      <select name={name} form="search">
        <option value="">{say(common.all)}</option>
        {options.map(([value, text]) => (
          <option value={value} selected={value === query[name]}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <Page title={say(common.messages)} searched={query.q}>
      <h1>{say(common.messages)}</h1>
      <section class="card">
        <div class="filters">
          {filter(
            "type",
            common.type,
            facets.types.map((key) => [key, typeText(key)]),
          )}
          {filter(
            "partnerId",
            common.partner,
            facets.partnerIds.map((id) => [id, `${id} ${office(id) ?? ""}`]),
          )}
          {filter(
            "state",
            common.state,
            MESSAGE_STATES.map((state) => [state, say(states[state])]),
          )}
          {filter(
            "outcome",
            words.outcome,
            MESSAGE_OUTCOMES.map((outcome) => [outcome, say(states[outcome])]),
          )}
          {filter(
            "rule",
            words.finding,
            facets.rules.map((id) => [id, rule(id)]),
          )}
          <button type="submit" form="search">
            {say(words.filter)}
          </button>
        </div>
        {items.length > 0 ? (
          <MessageTable items={items} />
        ) : (
          <p class="quiet">{say(words.nothingFound)}</p>
        )}
        <More cursor={nextCursor} />
      </section>
    </Page>
  );
}

export function nameOf({ person }: Pick<MessageSummary, "person">): string {
  return [person?.officialName, person?.firstName].filter(Boolean).join(", ");
}

/** A message's state and, where it says more, its outcome. */
export function Standing({ message }: { message: MessageSummary }) {
  const { say } = useReader();
  const { resolution, state, outcome, outcomeReason: code, answerId } = message;
  return (
    <>
      <State state={resolution ?? state} />
      {outcome !== state && outcome !== resolution && (
        <>
          {" "}
          <State state={outcome} />
        </>
      )}
      {code && <small>{say(words.reasonCode, { code })}</small>}
      {answerId && (
        <small>
          <a href={`/messages/${answerId}`}>{say(words.answer)}</a>
        </small>
      )}
    </>
  );
}

export function MessageTable({ items }: { items: MessageSummary[] }) {
  const { say, type, number } = useReader();
  return (
    <Table heads={[common.type, common.person, common.partner, common.state, common.date]}>
      {items.map((message) => (
        <tr>
          <td>
            <a href={`/messages/${message.id}`}>
              {type(message.messageType, message.subMessageType)}
            </a>
          </td>
          <td>
            {nameOf(message) || "–"}
            <small>{formatAhvNumber(message.person?.vn ?? "")}</small>
          </td>
          <td>
            <span class="quiet">{say(message.direction === "in" ? common.from : common.to)}</span>{" "}
            <Office id={message.partnerId} />
          </td>
          <td>
            <Standing message={message} /> <TestMark test={message.test} />
            {message.rules.length > 0 && (
              <small>{say(words.findingCount, { count: number(message.rules.length) })}</small>
            )}
          </td>
          <td>
            <Time at={message.recordedAt} />
          </td>
        </tr>
      ))}
    </Table>
  );
}
