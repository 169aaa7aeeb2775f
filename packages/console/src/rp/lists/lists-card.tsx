import type { StoredMessage } from "@weibel/ledger";
import { words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Card, Office, TestMark, Time } from "../../parts.js";
import { Grid, NextPage } from "../parts.js";

export function Lists({
  items,
  nextCursor,
}: {
  items: StoredMessage[];
  nextCursor: string | null;
}) {
  const { say, type } = usePageContext();
  return (
    <div id="lists">
      <Card title={words.rp.lists}>
        <Grid
          name={words.rp.lists}
          heads={[words.common.type, words.common.partner, words.common.date]}
          rows={items.map(
            ({ id, messageType, subMessageType, test, direction, partnerId, createdAt }) => [
              <>
                <a href={`/rp/lists/${id}`}>{type(messageType, subMessageType)}</a>{" "}
                <TestMark test={test} />
              </>,
              <>
                {say(direction === "in" ? words.common.from : words.common.to)}{" "}
                <Office id={partnerId} />
              </>,
              <Time at={createdAt.toISOString()} />,
            ],
          )}
        />
        <NextPage of="lists" cursor={nextCursor} label={words.rp.olderLists} />
      </Card>
    </div>
  );
}
