import { lookUp } from "@weibel/operations";
import { usePageContext } from "../page-context.js";
import { reasons } from "./words.js";

/** What a code means for a decree, a stop or a mutation. */
export function Reason({ about, code }: { about: string | undefined; code: string | undefined }) {
  const { say } = usePageContext();
  const meaning = lookUp(reasons, `${about} ${code}`);
  return meaning ? <small>{say(meaning)}</small> : null;
}
