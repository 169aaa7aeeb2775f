import type { MessageSummary } from "@weibel/operations";
import { formatAhvNumber } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";

type Named = Pick<MessageSummary, "person">;

export function nameOf({ person }: Named): string {
  return [person?.officialName, person?.firstName].filter(Boolean).join(", ");
}

export function PersonName({ person, andOthers }: Named & { andOthers?: boolean }) {
  const { say } = usePageContext();
  const name = nameOf({ person });
  if (!name && !person?.vn)
    return <span class="quiet">{andOthers ? say(words.messages.several) : "–"}</span>;
  return (
    <>
      {name} {andOthers && <span class="quiet">{say(words.messages.andOthers)}</span>}
      <small>{formatAhvNumber(person?.vn ?? "")}</small>
    </>
  );
}
