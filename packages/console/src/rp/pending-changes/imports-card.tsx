import { ACTIONS, type Action, type PendingChange } from "@weibel/rp";
import { findParticipant } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Card, Time } from "../../parts.js";
import { Grid } from "../parts.js";
import { ChangeButton } from "./change-button.js";

/** What a participant can do that is about no one person, and the way back to those that were uploaded. */
export function Imports({ as, uploads }: { as: string; uploads: PendingChange[] }) {
  const { say, mayAct, config } = usePageContext();
  if (!mayAct) return null;
  const ours = findParticipant(config, as)?.roles ?? [];
  const offered = ACTIONS.filter(
    ({ about, roles }) => !about && roles.some((role) => ours.includes(role)),
  );
  const controls = (actions: Action[]) => (
    <div class="controls">
      {actions.map(({ name, download, route }) =>
        download ? (
          <a class="button" href={`/api/v1/rp/${route ?? name}?${new URLSearchParams({ as })}`}>
            {say(words.actionTitles[name])}
          </a>
        ) : (
          <ChangeButton as={as} action={name} />
        ),
      )}
    </div>
  );
  return (
    <Card title={words.rp.importTable}>
      {controls(offered.filter(({ rare }) => !rare))}
      <details class="rare">
        <summary>{say(words.pendingChange.more)}</summary>
        {controls(offered.filter(({ rare }) => rare))}
      </details>
      {uploads.length > 0 && (
        <Grid
          name={words.rp.uploads}
          heads={[words.fields.file, words.common.state, words.common.date]}
          rows={uploads.map((change) => {
            const [tone, state] = stateOf(change);
            return [
              <>
                <a href={`/rp/orders/${change.id}`}>{change.fileName}</a>
                <small>{say(words.actionTitles[change.action.name])}</small>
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

function stateOf({ check, carryingOut, line }: PendingChange): [tone: string, state: Text] {
  if (line?.withdrawnBy) return ["", words.rp.withdrawn];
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
