import type { MessageDetails } from "@weibel/operations";
import { findType } from "@weibel/rules";
import { words } from "@weibel/words";
import { printUrl } from "../documents/links.js";
import { usePageContext } from "../page-context.js";

export function NewMessage() {
  const { say, mayAct } = usePageContext();
  if (!mayAct) return null;
  return (
    <div class="controls">
      <a class="button primary" href="/messages/new">
        {say(words.messages.newMessage)}
      </a>
    </div>
  );
}

export function ForwardLink({ id, isPrimary }: { id: string; isPrimary: boolean }) {
  return (
    <a class={isPrimary ? "button primary" : "button"} href={`/messages/${id}/forward`}>
      {usePageContext().say(words.workList.forward)}
    </a>
  );
}

export function MessageActions({ details }: { details: MessageDetails }) {
  const { say, mayAct, language, lines } = usePageContext();
  const { id, message, packageId, state, messageType, subMessageType } = details;
  const hasRecords =
    findType(messageType, subMessageType ?? "")?.list !== undefined &&
    (state === "accepted" || state === "outgoing");
  return (
    <div class="controls">
      {mayAct && details.actions.includes("reply") && (
        <a class="button primary" href={`/messages/${id}/reply`}>
          {say(words.messages.reply)}
        </a>
      )}
      {mayAct && details.actions.includes("send-anew") && lines.length === 0 && (
        <a class="button primary" href={`/messages/${id}/anew`}>
          {say(words.workList.sendAnew)}
        </a>
      )}
      {message && hasRecords && (
        <a class="button primary" href={`/rp/lists/${id}`}>
          {say(words.messages.openList)}
        </a>
      )}
      {message && (
        <a class="button" href={printUrl(id, details.files.length, language)}>
          PDF
        </a>
      )}
      <button type="button" data-print hidden>
        {say(words.messages.print)}
      </button>
      {message && packageId && !message.unchecked && (
        <a class="button" href={`/api/v1/messages/${id}/xml`}>
          {say(words.messages.originalXml)}
        </a>
      )}
      {message && packageId && (
        <a class="button" href={`/api/v1/packages/${packageId}/data`}>
          {say(words.messages.originalPackage)}
        </a>
      )}
    </div>
  );
}
