import type { MessageSummary } from "@weibel/operations";
import { formatAhvNumber } from "@weibel/rules";
import { usePageContext } from "../page-context.js";
import { words } from "./words.js";

type Named = Pick<MessageSummary, "person">;

export function nameOf({ person }: Named): string {
  return [person?.officialName, person?.firstName].filter(Boolean).join(", ");
}

export function PersonName({ person, andOthers }: Named & { andOthers?: boolean }) {
  const { say } = usePageContext();
  const name = nameOf({ person });
  if (!name && !person?.vn)
    return <span class="quiet">{andOthers ? say(words.several) : "–"}</span>;
  return (
    <>
      {name} {andOthers && <span class="quiet">{say(words.andOthers)}</span>}
      <small>{formatAhvNumber(person?.vn ?? "")}</small>
    </>
  );
}
