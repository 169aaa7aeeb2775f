import type { JournalLineJson } from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, Time } from "../parts.js";
import { NextPage, TimelineButton } from "./parts.js";
import { ChangeButton } from "./pending-changes/change-button.js";

/** The imports and corrections, wherever they came from. */
export function Journal({
  as,
  items,
  nextCursor,
}: {
  as: string;
  items: JournalLineJson[];
  nextCursor: string | null;
}) {
  const { say, detail, number } = usePageContext();
  return (
    <div id="journal">
      <Card title={words.rp.journal}>
        <ol class="steps">
          {items.map((line) => {
            const {
              id,
              at,
              kind,
              changes,
              reason,
              text,
              withdrawnBy,
              fileName,
              vn,
              name,
              decreeId,
            } = line;
            return (
              <li>
                {say(words.journalKinds[kind])}{" "}
                {withdrawnBy && <span class="badge">{say(words.rp.withdrawn)}</span>}
                {fileName && <small>{fileName}</small>}
                {vn && (
                  <TimelineButton as={as} test={false} vn={vn} plain>
                    {decreeId ? `${decreeId} · ${name}` : formatAhvNumber(vn)}
                    {changes > 1 && " …"}
                  </TimelineButton>
                )}
                <small>
                  #{id} · <Time at={at} /> · {say(words.rp.changes({ count: number(changes) }))}
                </small>
                {reason && (
                  <small>
                    {text || kind === "new-id" ? detail({ message: reason, text }) : reason}
                  </small>
                )}
                <WithdrawLine as={as} line={line} />
              </li>
            );
          })}
        </ol>
        <NextPage of="journal" cursor={nextCursor} label={words.rp.older} />
      </Card>
    </div>
  );
}

export function WithdrawLine({ as, line }: { as: string; line: JournalLineJson }) {
  const { say, time } = usePageContext();
  const { id, at, kind, fileName, withdrawable } = line;
  if (!withdrawable) return null;
  return (
    <ChangeButton
      as={as}
      action="withdraw"
      about={`${say(words.journalKinds[kind])} #${id}`}
      fields={{ importId: id, journalKind: kind, file: fileName ?? undefined, bookedAt: time(at) }}
    />
  );
}
