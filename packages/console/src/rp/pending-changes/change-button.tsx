import type { ActionFields, ActionName } from "@weibel/rp";
import { type Text, words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Hidden } from "../../parts.js";

interface Props {
  as: string;
  test?: boolean;
  action: ActionName;
  /** What the form begins with. It is posted, so that no URL holds a person. */
  fields?: ActionFields;
  label?: Text;
  /** Tells a screen reader which of several like buttons this is. */
  about?: string;
}

/** Opens the form of an action. A reader is offered none. */
export function ChangeButton({ as, test = false, action, fields, label, about }: Props) {
  const { say, mayAct } = usePageContext();
  if (!mayAct) return null;
  const text = say(label ?? words.actionTitles[action]);
  return (
    <form method="post" action="/rp/orders">
      <Hidden values={{ ...fields, as, test: String(test), act: action }} />
      <button type="submit" aria-label={about && `${text}: ${about}`}>
        {text}
      </button>
    </form>
  );
}
