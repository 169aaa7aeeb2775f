import { type PersonAffairs, personOf, type Timeline } from "@weibel/operations";
import { formatAhvNumber, overlap } from "@weibel/rules";
import { nameOf } from "../messages/search-page.js";
import { Card, Office, State, TestMark } from "../parts.js";
import { useReader } from "../reader.js";
import { common } from "../words/common.js";
import { type Acting, Declined, Requests } from "./affairs.js";
import { DecreeBars } from "./decree-bars.js";
import { History } from "./history.js";
import { decreeFields, personFields, successorFields } from "./orders/first-entries.js";
import { OrderButton } from "./orders/order-button.js";
import { fieldLabels } from "./orders/words.js";
import { francs, Grid, Hidden, overviewOf, RpFrame } from "./parts.js";
import { words } from "./words.js";

export function DecreeSearch(props: { as: string; test?: boolean; vn?: string; day?: string }) {
  const { as, test, vn, day } = props;
  const { say } = useReader();
  return (
    <form class="filters" method="post" action="/rp/decrees">
      <Hidden values={{ as, test: test ? "true" : undefined }} />
      <label>
        {say(common.vn)}
        <input name="vn" value={vn} placeholder="756.0000.0000.00" autocomplete="off" required />
      </label>
      <label>
        {say(words.asOf)}
        <input type="date" name="day" value={day} />
      </label>
      <button type="submit">{say(common.show)}</button>
    </form>
  );
}

interface Props extends Acting {
  timeline: Timeline;
  /** Absent for an earlier day. */
  affairs: PersonAffairs | undefined;
}

export function DecreesPage({ timeline, affairs, ...acting }: Props) {
  const reader = useReader();
  const { say, office } = reader;
  const { decrees, history } = timeline;
  const { requests = [], declined = [] } = affairs ?? {};
  const vn = formatAhvNumber(timeline.vn);
  const currentVn = formatAhvNumber(affairs?.currentVn ?? timeline.vn);
  const otherVns = timeline.otherVns.map(formatAhvNumber).join(", ");
  const person =
    decrees.at(-1)?.person ?? declined.at(-1)?.decree.person ?? requests.map(personOf).at(-1);
  const unmended = declined.filter(({ decree }) => !decrees.some((d) => overlap(d, decree)));
  const mayDecree = reader.mayAct && affairs?.role === "rp-agency";
  return (
    <RpFrame title={say(words.decrees)}>
      <div class="heading">
        <h1>
          {[nameOf({ person: person ?? null }), vn].filter(Boolean).join(" · ")}{" "}
          <TestMark test={acting.test} />
        </h1>
        <a href={overviewOf(acting.as)}>{office(acting.as) ?? acting.as}</a>
      </div>
      {otherVns && <p class="lead">{say(words.otherVns, { vns: otherVns })}</p>}
      <div class="columns">
        <div>
          <Requests {...acting} requests={requests} />
          {affairs?.role === "rp-agency" && (
            <Declined {...acting} declined={unmended} vn={currentVn} />
          )}
          <Card title={words.timeline}>
            <DecreeSearch {...acting} vn={vn} day={timeline.day} />
            {decrees.length > 0 ? (
              <Decrees {...acting} timeline={timeline} affairs={affairs} />
            ) : (
              <p class="quiet">{say(words.noDecrees)}</p>
            )}
            {mayDecree && (
              <div class="controls">
                <OrderButton
                  {...acting}
                  act="issue"
                  fields={{ ...(person && personFields(reader, person)), vn: currentVn }}
                />
              </div>
            )}
          </Card>
        </div>
        {history.length > 0 && <History history={history} />}
      </div>
    </RpFrame>
  );
}

type Decree = Timeline["decrees"][number];
type DecreeAct = "stop" | "replace" | "withdraw";

function Decrees({ timeline, affairs, ...acting }: Props) {
  const reader = useReader();
  const { day } = reader;
  const actsOn = ({ decreeId, annulled }: Decree): DecreeAct[] => {
    if (!reader.mayAct || !affairs) return [];
    const isUnsent = timeline.history.some((one) => one.decreeId === decreeId && one.withdrawable);
    const changes: DecreeAct[] =
      affairs.role === "rp-agency" && !annulled ? ["stop", "replace"] : [];
    return isUnsent ? [...changes, "withdraw"] : changes;
  };
  const fieldsFor = (act: DecreeAct, decree: Decree) =>
    act === "replace"
      ? {
          ...successorFields(reader, decree, decree.partnerId),
          vn: formatAhvNumber(affairs?.currentVn ?? timeline.vn),
        }
      : decreeFields(reader, decree);
  const heads = [fieldLabels.decreeId, words.period, fieldLabels.amount, common.partner];
  return (
    <>
      <DecreeBars {...timeline} />
      <Grid
        name={words.decrees}
        heads={timeline.decrees.flatMap(actsOn).length > 0 ? [...heads, words.actions] : heads}
        numeric={[fieldLabels.amount]}
        rows={timeline.decrees.map((decree) => {
          const { decreeId, beginMonth, endMonth, annulled, amount, partnerId } = decree;
          return [
            decreeId,
            annulled ? (
              <State state="annulled" />
            ) : (
              <span class="unbroken">{`${day(beginMonth)} – ${day(endMonth)}`}</span>
            ),
            francs(amount),
            <div class="partner">
              <Office id={partnerId} />
            </div>,
            <div class="controls">
              {actsOn(decree).map((act) => (
                <OrderButton
                  {...acting}
                  act={act}
                  about={decreeId}
                  fields={fieldsFor(act, decree)}
                />
              ))}
            </div>,
          ];
        })}
      />
    </>
  );
}
