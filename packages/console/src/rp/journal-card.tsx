import type { JournalLineJson } from "@weibel/rp";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, Time } from "../parts.js";
import { ChangeButton } from "./pending-changes/change-button.js";

/** What the console can book, it can take back. A register is put right by importing again. */
// biome-ignore format: a list
const WITHDRAWABLE: JournalLineJson["kind"][] = ["import-decrees", "replace", "stop", "take-over", "take-over-billed"];

/** The latest imports and corrections, wherever they came from. */
export function Journal({ as, lines }: { as: string; lines: JournalLineJson[] }) {
  const { say, detail, number, time } = usePageContext();
  return (
    <Card title={words.rp.journal}>
      <ol class="steps">
        {lines.map(({ id, at, kind, changes, reason, text, withdrawnBy }) => (
          <li>
            {say(words.journalKinds[kind])}{" "}
            {withdrawnBy && <span class="badge">{say(words.rp.withdrawn)}</span>}
            <small>
              #{id} · <Time at={at} /> · {say(words.rp.changes({ count: number(changes) }))}
            </small>
            {reason && (
              <small>
                {text || kind === "new-id" ? detail({ message: reason, text }) : reason}
              </small>
            )}
            {!withdrawnBy && changes > 0 && WITHDRAWABLE.includes(kind) && (
              <ChangeButton
                as={as}
                action="withdraw-import"
                label={words.actionTitles.withdraw}
                about={`${say(words.journalKinds[kind])} #${id}`}
                fields={{ importId: id, journalKind: kind, bookedAt: time(at) }}
              />
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}
