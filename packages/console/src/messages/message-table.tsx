import type { MessageSummary, WaitingDecreeHit } from "@weibel/operations";
import { findAnySubtype, rpTypes } from "@weibel/rules";
import { words } from "@weibel/words";
import type { ComponentChildren } from "preact";
import { usePageContext } from "../page-context.js";
import { Office, State, TestMark, Time } from "../parts.js";
import { Standing } from "./outcome.js";
import { PersonName } from "./person-name.js";

interface Props {
  items: MessageSummary[];
  /** Each with the address of its person's timeline. */
  waiting?: (WaitingDecreeHit & { href: string })[];
  /** Enter then opens the first row. */
  focusFirst?: boolean;
}

export function MessageTable({ items, waiting = [], focusFirst = false }: Props) {
  const { say, type, number, day } = usePageContext();
  const { decree } = rpTypes;
  return (
    <table class="lines messages">
      <thead>
        <tr>
          {[
            words.common.type,
            words.common.person,
            words.common.partner,
            words.common.state,
            words.common.date,
          ].map((head) => (
            <th scope="col">{say(head)}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {waiting.map((hit, index) => (
          <Row
            {...hit}
            title={type(decree.messageType, decree.subMessageType)}
            note={`${hit.decreeId} · ${day(hit.beginMonth)} – ${day(hit.endMonth)}`}
            direction="out"
            focused={focusFirst && index === 0}
            date={day(hit.datedOn)}
          >
            <State state="queued" />
            <small>{say(words.messages.waitsForBatch)}</small>
          </Row>
        ))}
        {items.map((message, index) => (
          <Row
            {...message}
            href={`/messages/${message.id}`}
            title={type(message.messageType, message.subMessageType)}
            note={
              message.rules.length > 0 &&
              say(words.messages.findingCount({ count: number(message.rules.length) }))
            }
            isList={findAnySubtype(message.messageType)?.list !== undefined}
            focused={focusFirst && waiting.length + index === 0}
            date={<Time at={message.recordedAt} />}
          >
            <Standing message={message} />
          </Row>
        ))}
      </tbody>
    </table>
  );
}

interface RowProps extends Pick<MessageSummary, "person" | "direction" | "partnerId" | "test"> {
  href: string;
  title: string;
  note: string | false;
  isList?: boolean;
  focused: boolean;
  date: ComponentChildren;
  /** Its status. */
  children: ComponentChildren;
}

function Row(row: RowProps) {
  const { say } = usePageContext();
  return (
    <tr>
      <td class="what">
        <a href={row.href} autofocus={row.focused}>
          {row.title}
        </a>{" "}
        <TestMark test={row.test} />
        {row.note && <small>{row.note}</small>}
      </td>
      <td>
        <PersonName person={row.person} andOthers={row.isList} />
      </td>
      <td>
        <span class="quiet">
          {say(row.direction === "in" ? words.common.from : words.common.to)}
        </span>{" "}
        <Office id={row.partnerId} />
      </td>
      <td class="status">{row.children}</td>
      <td class="next quiet">{row.date}</td>
    </tr>
  );
}
