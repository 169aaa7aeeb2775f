import { fullName, type Timeline } from "@weibel/rp";
import type { Contract, Insured } from "@weibel/rules";
import { words } from "@weibel/words";
import { type PageContext, usePageContext } from "../page-context.js";
import { Card, Facts, Office } from "../parts.js";
import { francs, Grid, insurerNamed } from "./parts.js";
import { Reason } from "./reason.js";

const periodOf = (
  { day }: PageContext,
  contract: Pick<Contract, "contractStartDate" | "contractEndDate">,
) => `${day(contract.contractStartDate)} – ${day(contract.contractEndDate ?? "")}`;

/** What an insurer's answers rest on. An agency has no register, and a stranger is null. */
export function Register({ insured }: { insured: Insured | null | undefined }) {
  const context = usePageContext();
  const { say, day } = context;
  if (insured === undefined) return null;
  return (
    <Card title={words.rp.register}>
      {insured ? (
        <>
          <Facts
            facts={[
              [
                words.common.person,
                `${fullName(insured.person)} · ${day(insured.person.dateOfBirth)}`,
              ],
              [
                words.fields.militarySuspension,
                insured.suspensions
                  .map(({ begin, end }) => `${day(begin)} – ${day(end)}`)
                  .join(", "),
              ],
            ]}
          />
          <Grid
            name={words.rp.register}
            heads={[words.rp.period, words.fields.premium]}
            rows={insured.contracts.map(({ tariffs, endReason, newInsurance, ...contract }) => [
              <>
                <span class="unbroken">{periodOf(context, contract)}</span>
                <Reason about="mutation" code={endReason} />
                {newInsurance && (
                  <small>
                    {say(words.rp.otherInsurer({ insurer: insurerNamed(context, newInsurance) }))}
                  </small>
                )}
              </>,
              tariffs.map(({ premium, validFrom }) => (
                <div>{say(words.rp.premiumFrom({ premium: francs(premium), day: validFrom }))}</div>
              )),
            ])}
          />
        </>
      ) : (
        <p class="quiet">{say(words.rp.unregistered)}</p>
      )}
    </Card>
  );
}

export function QueryAnswers({ queryAnswers }: Pick<Timeline, "queryAnswers">) {
  const context = usePageContext();
  if (queryAnswers.length === 0) return null;
  return (
    <Card title={words.rp.queryAnswers}>
      <Grid
        name={words.rp.queryAnswers}
        heads={[words.common.date, words.common.partner, words.rp.period, words.fields.premium]}
        numeric={[words.fields.premium]}
        rows={queryAnswers.map(({ day, partnerId, messageRef, insuranceData }) => [
          <a href={`/messages/${messageRef}`}>{context.day(day)}</a>,
          <Office id={partnerId} />,
          <span class="unbroken">{periodOf(context, insuranceData)}</span>,
          francs(insuranceData.premium),
        ])}
      />
    </Card>
  );
}
