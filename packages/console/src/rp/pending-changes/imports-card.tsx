import type { Phrase } from "@weibel/operations";
import { ORDER_ACTS, type Order, orderActs } from "@weibel/rp";
import { findParticipant } from "@weibel/runtime";
import { usePageContext } from "../../page-context.js";
import { Card, Time } from "../../parts.js";
import { common } from "../../words/common.js";
import { Grid } from "../parts.js";
import { words } from "../words.js";
import { OrderButton } from "./change-button.js";
import { actTitles, fieldLabels, orderWords } from "./words.js";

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
    <Card title={words.importTable}>
      <div class="controls">
        {offered.map((act) => (
          <OrderButton as={as} act={act} />
        ))}
      </div>
      {uploads.length > 0 && (
        <Grid
          name={words.uploads}
          heads={[fieldLabels.file, common.state, common.date]}
          rows={uploads.map((order) => {
            const [tone, state] = stateOf(order);
            return [
              <>
                <a href={`/rp/orders/${order.id}`}>{order.fileName}</a>
                <small>{say(actTitles[order.act])}</small>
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

function stateOf({ check, carryingOut }: Order): [tone: string, state: Phrase] {
  switch ((carryingOut ?? check)?.state) {
    case "working":
      return ["", words.inProgress];
    case "done":
      return carryingOut ? ["good", orderWords.done] : ["waiting", orderWords.toConfirm];
    case "refused":
      return ["bad", orderWords.refused];
    default:
      return ["bad", orderWords.brokeOff];
  }
}
