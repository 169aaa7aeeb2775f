import { ACTION_NAMES, type PendingChange, rpActions } from "@weibel/rp";
import { findParticipant } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Card, Time } from "../../parts.js";
import { Grid } from "../parts.js";
import { ChangeButton } from "./change-button.js";

/** The tables that a participant can import, and the way back to those that were uploaded. */
export function Imports({ as, uploads }: { as: string; uploads: PendingChange[] }) {
  const { say, mayAct, config } = usePageContext();
  if (!mayAct) return null;
  const ours = findParticipant(config, as)?.roles ?? [];
  const offered = ACTION_NAMES.filter((action) => {
    const { takesTable, roles } = rpActions[action];
    return (
      (takesTable || action === "query-all-premiums") && roles.some((role) => ours.includes(role))
    );
  });
  return (
    <Card title={words.rp.importTable}>
      <div class="controls">
        {offered.map((action) => (
          <ChangeButton as={as} action={action} />
        ))}
      </div>
      {uploads.length > 0 && (
        <Grid
          name={words.rp.uploads}
          heads={[words.fields.file, words.common.state, words.common.date]}
          rows={uploads.map((change) => {
            const [tone, state] = stateOf(change);
            return [
              <>
                <a href={`/rp/orders/${change.id}`}>{change.fileName}</a>
                <small>{say(words.actionTitles[change.action])}</small>
              </>,
              <span class={`badge ${tone}`}>{say(state)}</span>,
              <Time at={change.createdAt.toISOString()} />,
            ];
          })}
        />
      )}
    </Card>
  );
}

function stateOf({ check, carryingOut }: PendingChange): [tone: string, state: Text] {
  switch ((carryingOut ?? check)?.state) {
    case "working":
      return ["", words.rp.inProgress];
    case "done":
      return carryingOut
        ? ["good", words.pendingChange.done]
        : ["waiting", words.pendingChange.toConfirm];
    case "refused":
      return ["bad", words.pendingChange.refused];
    default:
      return ["bad", words.pendingChange.brokeOff];
  }
}
