import type { OrderAct, OrderFields } from "@weibel/rp";
import { type Text, words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Hidden } from "../parts.js";

interface Props {
  as: string;
  test?: boolean;
  act: OrderAct;
  /** What the form begins with. It is posted, so that no URL holds a person. */
  fields?: OrderFields;
  label?: Text;
  /** Tells a screen reader which of several like buttons this is. */
  about?: string;
}

/** Opens the form of an act. A reader is offered none. */
export function OrderButton({ as, test = false, act, fields, label, about }: Props) {
  const { say, mayAct } = usePageContext();
  if (!mayAct) return null;
  const text = say(label ?? words.actionTitles[act]);
  return (
    <form method="post" action="/rp/orders">
      <Hidden values={{ ...fields, as, test: String(test), act }} />
      <button type="submit" aria-label={about && `${text}: ${about}`}>
        {text}
      </button>
    </form>
  );
}
