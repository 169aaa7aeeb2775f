import type { StoredMessage } from "@weibel/ledger";
import { usePageContext } from "../../page-context.js";
import { Card, Office, TestMark, Time } from "../../parts.js";
import { common } from "../../words/common.js";
import { Grid } from "../parts.js";
import { words } from "../words.js";

export function Lists({
  items,
  nextCursor,
}: {
  items: StoredMessage[];
  nextCursor: string | null;
}) {
  const { say, type, link } = usePageContext();
  return (
    <div id="lists">
      <Card title={words.lists}>
        <Grid
          name={words.lists}
          heads={[common.type, common.partner, common.date]}
          rows={items.map(
            ({ id, messageType, subMessageType, test, direction, partnerId, createdAt }) => [
              <>
                <a href={`/rp/lists/${id}`}>{type(messageType, subMessageType)}</a>{" "}
                <TestMark test={test} />
              </>,
              <>
                {say(direction === "in" ? common.from : common.to)} <Office id={partnerId} />
              </>,
              <Time at={createdAt.toISOString()} />,
            ],
          )}
        />
        {nextCursor && (
          <p class="more">
            <a class="button" href={`${link({ lists: nextCursor })}#lists`}>
              {say(words.olderLists)}
            </a>
          </p>
        )}
      </Card>
    </div>
  );
}
