import type { AttentionKind } from "@weibel/ledger";
import { type BulkResult, outcomeSchema, REFUSAL_REASONS, remediesFor } from "@weibel/operations";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";

/** The buttons of a form that has the items as `ids`. */
export function RemedyButtons({ kind }: { kind: AttentionKind }) {
  const { say } = usePageContext();
  return (
    <>
      {kind === "unconfirmed" && (
        <label>
          <input type="checkbox" name="unconfirmed" value="true" />{" "}
          {say(words.workList.neverArrived)}
        </label>
      )}
      {remediesFor[kind].map((remedy) => (
        <button
          type="submit"
          formaction={`/attention/${kind}/${remedy}`}
          class={remedy === "dismiss" ? undefined : "primary"}
          data-confirm={remedy === "dismiss" ? say(words.workList.reallyDismiss) : undefined}
        >
          {say(words.workList[remedy])}
        </button>
      ))}
    </>
  );
}

const OUTCOMES = outcomeSchema.shape.outcome.options;

/** An action's outcome travels to the next page as counts in its URL. */
export function outcomeQuery({ done, refused, outcomes = [] }: BulkResult): Record<string, string> {
  const counts = REFUSAL_REASONS.map((why) => [
    why,
    refused.filter(({ reason }) => reason === why).length,
  ]);
  const became = OUTCOMES.map((kind) => [
    kind,
    outcomes.filter(({ outcome }) => outcome === kind).length,
  ]);
  const named = [...counts, ...became].filter(([, count]) => count);
  return Object.fromEntries([["done", done.length], ...named]);
}

export function Outcome() {
  const { say, url, number } = usePageContext();
  const query = new URLSearchParams(url.split("?")[1]);
  const countOf = (name: string) => Number(query.get(name)) || 0;
  const refusals = REFUSAL_REASONS.filter((why) => countOf(why) > 0);
  const outcomes = OUTCOMES.filter((kind) => countOf(kind) > 0);
  if (!query.has("done")) return null;
  return (
    <div role="status">
      {outcomes.map((kind) => (
        <p class={`notice ${kind === "accepted" ? "good" : ""}`}>
          {say(words.workList[kind]({ count: number(countOf(kind)) }))}
        </p>
      ))}
      {countOf("done") > 0 && outcomes.length === 0 && (
        <p class="notice good">{say(words.workList.done({ count: number(countOf("done")) }))}</p>
      )}
      {countOf("done") + refusals.length === 0 && (
        <p class="notice">{say(words.workList.noneSelected)}</p>
      )}
      {refusals.map((why) => (
        <p class="notice bad">
          {say(words.workList.notDone({ count: number(countOf(why)) }))} {say(words.problems[why])}
        </p>
      ))}
    </div>
  );
}
