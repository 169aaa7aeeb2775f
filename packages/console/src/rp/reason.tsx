import { lookUp, words } from "@weibel/words";
import { usePageContext } from "../page-context.js";

/** What a code means for a decree, a stop or a mutation. */
export function Reason({ about, code }: { about: string | undefined; code: string | undefined }) {
  const { say } = usePageContext();
  const meaning = lookUp(words.rpReasons, `${about} ${code}`);
  return meaning ? <small>{say(meaning)}</small> : null;
}
