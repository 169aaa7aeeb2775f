import type { LineAction, LineDetails } from "@weibel/operations";
import { isPremiumReduction } from "@weibel/rules";
import { lookUp, type Text, words } from "@weibel/words";
import type { ComponentChildren } from "preact";
import { usePageContext } from "../page-context.js";
import { ActionForm, Doubt, NeverArrived, remedyLabel } from "./controls.js";
import { pathOf } from "./work-line.js";

/** On a message's own page, its other parts have these. */
const OF_THE_MESSAGE: LineAction[] = ["reply", "forward", "release"];

/** One form for each action, the usual one first. */
export function LineActions({ line, isOwnPage }: { line: LineDetails; isOwnPage: boolean }) {
  const { mayAct } = usePageContext();
  const isRepeated = isOwnPage && line.kind !== "doubtful";
  const actions = line.actions.filter((action) => !isRepeated || !OF_THE_MESSAGE.includes(action));
  if (!mayAct || actions.length === 0) return null;
  // Where the next step is a call, the line is settled by saying that it was made.
  // Otherwise, putting it aside is never what is advised.
  const first = lookUp(words.calledSteps, line.nextStep)
    ? "dismiss"
    : line.actions.find((action) => action !== "dismiss");
  actions.sort((a, b) => Number(b === first) - Number(a === first));
  return (
    <div class="actions">
      {actions.map((action) => (
        <Action {...{ line, action }} isPrimary={action === first} />
      ))}
    </div>
  );
}

function Action({
  line,
  action,
  isPrimary,
}: {
  line: LineDetails;
  action: LineAction;
  isPrimary: boolean;
}) {
  const { say } = usePageContext();
  const { kind, id, nextStep, subjectRef } = line;
  const style = isPrimary ? "primary" : "";
  const link = (page: string, label: Text) => (
    <a class={`button ${style}`} href={`/messages/${subjectRef}/${page}`}>
      {say(label)}
    </a>
  );
  const form = (path: string, label: Text, fields?: ComponentChildren, asks = false) => (
    <ActionForm action={path} values={{ ids: id }}>
      {fields}
      <button type="submit" class={style} data-confirm={asks ? `${say(label)}?` : undefined}>
        {say(label)}
      </button>
    </ActionForm>
  );
  const remedy = `/attention/${kind}/${action}`;
  switch (action) {
    case "reply":
      return link(action, words.messages.reply);
    case "forward":
      return link(action, words.workList.forward);
    case "send-anew":
      return link("anew", words.workList.sendAnew);
    case "close-case":
      return form(
        `/messages/${line.messageRef}/${action}`,
        words.workList[kind === "paper" ? "paperHasCome" : "settled"],
        null,
        true,
      );
    case "signature-arrived":
      return form(`/messages/${line.messageRef}/${action}`, words.messages.signatureArrived);
    case "remind":
      return form(`${pathOf(line)}/${action}`, words.workList.reminded, <Note />);
    case "retry":
      return form(`${pathOf(line)}/${action}`, words.workList.retry);
    case "release":
      return form(
        subjectRef && kind !== "doubtful" ? `/messages/${subjectRef}/release` : remedy,
        remedyLabel(kind, action),
        <Doubt doubt={line.doubt} />,
        kind === "rejected" || kind === "doubtful",
      );
    case "dismiss": {
      const called = kind === "reported" ? undefined : lookUp(words.calledSteps, nextStep);
      const isFinal = kind === "failed" && isPremiumReduction(line.messageType);
      const fields = isFinal ? (
        <small>{say(words.workList.dismissBundle)}</small>
      ) : (
        called && <Note />
      );
      return form(remedy, called ?? words.workList.dismiss, fields, true);
    }
    default:
      return form(remedy, words.workList[action], kind === "unconfirmed" && <NeverArrived />);
  }
}

export function Note() {
  return (
    <label class="note">
      {usePageContext().say(words.team.note)}{" "}
      <input name="note" maxlength={1000} autocomplete="off" />
    </label>
  );
}
