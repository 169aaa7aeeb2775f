import { ORDER_ACTS, type Order, orderActs } from "@weibel/rp";
import { findParticipant } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Card, Time } from "../../parts.js";
import { Grid } from "../parts.js";
import { OrderButton } from "./change-button.js";

/** The tables that a participant can import, and the way back to those that were uploaded. */
export function Imports({ as, uploads }: { as: string; uploads: Order[] }) {
  const { say, mayAct, config } = usePageContext();
  if (!mayAct) return null;
  const ours = findParticipant(config, as)?.roles ?? [];
  const offered = ORDER_ACTS.filter((act) => {
    const { takesTable, roles } = orderActs[act];
    return (
      (takesTable || act === "query-all-premiums") && roles.some((role) => ours.includes(role))
    );
  });
  return (
    <Card title={words.rp.importTable}>
      <div class="controls">
        {offered.map((act) => (
          <OrderButton as={as} act={act} />
        ))}
      </div>
      {uploads.length > 0 && (
        <Grid
          name={words.rp.uploads}
          heads={[words.fields.file, words.common.state, words.common.date]}
          rows={uploads.map((order) => {
            const [tone, state] = stateOf(order);
            return [
              <>
                <a href={`/rp/orders/${order.id}`}>{order.fileName}</a>
                <small>{say(words.actionTitles[order.act])}</small>
              </>,
              <span class={`badge ${tone}`}>{say(state)}</span>,
              <Time at={order.createdAt.toISOString()} />,
            ];
          })}
        />
      )}
    </Card>
  );
}

function stateOf({ check, carryingOut }: Order): [tone: string, state: Text] {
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
