import type { DeclinedDecree, RpRequest } from "@weibel/rp";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, Office } from "../parts.js";
import { Grid } from "./parts.js";
import { ChangeButton } from "./pending-changes/change-button.js";
import { mendedFields, requestFields } from "./pending-changes/first-entries.js";
import { Reason } from "./reason.js";

// What waits for a clerk on a person's page.

export interface Acting {
  as: string;
  test: boolean;
}

export function Declined({
  declined,
  vn,
  ...acting
}: Acting & { declined: DeclinedDecree[]; vn: string }) {
  const context = usePageContext();
  const { say, day, mayAct } = context;
  if (declined.length === 0) return null;
  return (
    <Card title={words.rp.declined}>
      <Grid
        name={words.rp.declined}
        heads={[
          words.rpKinds.decree,
          words.common.partner,
          words.common.reason,
          ...(mayAct ? [words.rp.actions] : []),
        ]}
        rows={declined.map((one) => {
          const { decreeId, beginMonth, endMonth } = one.decree;
          const { reason, newInsurance, agency } = one.answer;
          return [
            <>
              {decreeId}
              <small class="unbroken">{`${day(beginMonth)} – ${day(endMonth)}`}</small>
            </>,
            <Office id={one.partnerId} />,
            <div class="cause">
              <Reason about="decree" code={reason} />
              {newInsurance && (
                <small>{`${say(words.fields.newInsurance)}: ${newInsurance}`}</small>
              )}
              {agency && <small>{`${say(words.fields.agency)}: ${agency}`}</small>}
            </div>,
            <ChangeButton
              {...acting}
              action="issue"
              fields={{ ...mendedFields(context, one), vn }}
              about={decreeId}
            />,
          ];
        })}
      />
    </Card>
  );
}

export function Requests({ requests, ...acting }: Acting & { requests: RpRequest[] }) {
  const context = usePageContext();
  const { say, mayAct } = context;
  if (requests.length === 0) return null;
  return (
    <Card title={words.rp.openRequests}>
      <Grid
        name={words.rp.openRequests}
        heads={[
          words.common.type,
          words.rp.period,
          words.common.partner,
          ...(mayAct ? [words.rp.actions] : []),
        ]}
        rows={requests.map((request) => {
          const fields = requestFields(context, request);
          const { decreeId = "", beginMonth, endMonth, requestedStop } = fields;
          const title = `${say(words.rpKinds[request.kind])} ${decreeId}`.trim();
          return [
            <a href={`/messages/${request.messageRow}`}>{title}</a>,
            <>
              {beginMonth && `${beginMonth} – ${endMonth}`}
              {requestedStop && (
                <small>{`${say(words.fields.requestedStop)} ${requestedStop}`}</small>
              )}
            </>,
            <Office id={request.partnerId} />,
            <AnswerButton {...acting} request={request} />,
          ];
        })}
      />
    </Card>
  );
}

export function AnswerButton({ request, ...acting }: Acting & { request: RpRequest | undefined }) {
  const context = usePageContext();
  if (!request) return null;
  const fields = requestFields(context, request);
  const about = `${context.say(words.rpKinds[request.kind])} ${fields.decreeId ?? ""}`.trim();
  return <ChangeButton {...acting} action="answer" fields={fields} about={about} />;
}
