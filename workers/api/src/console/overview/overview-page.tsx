import { type Overview, readOverview, readWorkList, type WorkGroup } from "@weibel/operations";
import { reads } from "../../access/policy.js";
import type { Routes } from "../../routes.js";
import { kinds } from "../attention/words.js";
import { NewMessage } from "../messages/actions.js";
import { Page, sendPage } from "../page.js";
import { Card } from "../parts.js";
import { useReader } from "../reader.js";
import { BatchFacts } from "../rp/batch.js";
import { words as rpWords } from "../rp/words.js";
import { common } from "../words/common.js";
import { TrafficChart } from "./traffic-chart.js";
import { words } from "./words.js";

export function addOverview(site: Routes): void {
  site.get("/", { config: reads("status.overview") }, async ({ view }, reply) => {
    const [overview, { groups }] = await Promise.all([
      readOverview(view),
      readWorkList(view, { limit: 1 }),
    ]);
    return sendPage(reply, <OverviewPage overview={overview} groups={groups} />);
  });
}

function OverviewPage({ overview, groups }: { overview: Overview; groups: WorkGroup[] }) {
  const { say, number } = useReader();
  const { traffic, work, premiumReduction } = overview;
  const waiting = work.reduce((sum, queue) => sum + queue.waiting, 0);
  return (
    <Page title={say(common.overview)}>
      <div class="heading">
        <h1>{say(common.overview)}</h1>
        <NewMessage />
      </div>
      <Card title={words.needsPerson}>
        <Needs groups={groups} />
      </Card>
      <div class={premiumReduction ? "columns" : undefined}>
        <Card title={words.traffic}>
          <TrafficChart traffic={traffic} />
          <small>{say(words.inProgress, { count: number(waiting) })}</small>
        </Card>
        {premiumReduction && (
          <Card title={rpWords.nextBatch}>
            <BatchFacts batch={premiumReduction} />
            <p>
              <a href="/rp">{say(common.rp)}</a>
            </p>
          </Card>
        )}
      </div>
    </Page>
  );
}

function Needs({ groups }: { groups: WorkGroup[] }) {
  const { say, number, time } = useReader();
  if (groups.length === 0) return <p class="notice good">{say(words.allClear)}</p>;
  return (
    <ul class="needs">
      {groups.map(({ kind, count, items: [oldest] }) => (
        <li>
          <a href={`/attention/${kind}`}>
            <strong>{number(count)}</strong> {say(kinds[kind])}
            <small>{oldest && say(words.since, { time: time(oldest.since) })}</small>
          </a>
        </li>
      ))}
    </ul>
  );
}
