import type { MessageDetails } from "@weibel/operations";
import { type Finding, formatAhvNumber, type Named, outlineOf } from "@weibel/rules";
import { words } from "@weibel/words";
import { Doubt } from "../attention/controls.js";
import { LineCards } from "../attention/line-card.js";
import { usePageContext } from "../page-context.js";
import { Facts, Office } from "../parts.js";
import { OfficeField } from "./field.js";
import { FindingsContext, Refused } from "./findings.js";
import { Colleagues, Frame } from "./frame.js";
import { Confirmation, Enclosed, Summary, Warnings } from "./last-page.js";

interface ChoiceProps {
  form: MessageDetails;
  /** As it was typed. */
  to: string | undefined;
  offices: Named[];
  problem: string | undefined;
  findings: Finding[];
}

export function ForwardPage({ form, to, offices, problem, findings }: ChoiceProps) {
  const { say, type } = usePageContext();
  const { officialName, firstName, vn, address } = outlineOf(form.message ?? {}).person ?? {};
  const home = [address?.swissZipCode ?? address?.foreignZipCode, address?.town].filter(Boolean);
  const label = say(words.compose.responsible);
  return (
    <Frame title={type(form.messageType, form.subMessageType)} task={say(words.compose.forward)}>
      <Colleagues />
      <Refused findings={findings} placeOf={(path) => (path === "to" ? label : "")} />
      <form action={`/messages/${form.id}/forward/review`} autocomplete="off">
        <div class="card">
          <Facts
            facts={[
              [words.common.person, [officialName, firstName].filter(Boolean).join(", ")],
              [words.common.vn, vn && formatAhvNumber(vn)],
              [words.compose.home, home.join(" ")],
              [words.compose.arrivedAt, <Office id={form.participantId} />],
              [
                words.compose.belongsAt,
                form.form?.belongsAt && <Office id={form.form.belongsAt} />,
              ],
            ]}
          />
          <div class="fields">
            <FindingsContext.Provider value={findings}>
              <OfficeField path="to" value={to} {...{ label, offices, problem }} />
            </FindingsContext.Provider>
          </div>
        </div>
        <div class="controls">
          <button type="submit" class="primary">
            {say(words.compose.review)}
          </button>
          <a class="button" href={`/messages/${form.id}`}>
            {say(words.compose.cancel)}
          </a>
        </div>
      </form>
      <LineCards bare on={form.id} />
    </Frame>
  );
}

interface ReviewProps {
  form: MessageDetails;
  to: string;
  findings: Finding[];
}

export function ForwardReviewPage({ form, to, findings }: ReviewProps) {
  const { say, type } = usePageContext();
  const { id, participantId, message, files, test } = form;
  const title = type(form.messageType, form.subMessageType);
  const outline = outlineOf(message ?? {});
  const urlOf = (path: string) =>
    `/api/v1/messages/${id}/files/${files.find(({ pathFileName }) => pathFileName === path)?.number}`;
  return (
    <Frame title={say(words.compose.lastLook)} task={`${say(words.compose.forward)}: ${title}`}>
      <Colleagues />
      <Summary from={participantId} {...{ to, title, outline, test }} />
      <Warnings findings={findings} placeOf={() => ""} />
      <Enclosed documents={outline.header.attachment} urlOf={urlOf} />
      <Confirmation
        action={`/messages/${id}/forward/confirm`}
        label={words.compose.forwardNow}
        back={`/messages/${id}/forward?${new URLSearchParams({ to })}`}
      >
        <input type="hidden" name="to" value={to} />
        <Doubt doubt={form.doubt} />
      </Confirmation>
    </Frame>
  );
}
