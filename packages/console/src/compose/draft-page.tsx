import type { Setting } from "@weibel/operations";
import {
  type ComposeForm,
  composeFormOf,
  type Entries,
  type Finding,
  type Group,
  LEADING,
  type Part,
  RECIPIENT,
} from "@weibel/rules";
import { type PageContext, usePageContext } from "../page-context.js";
import { Card, Facts, Office, Time } from "../parts.js";
import { DocumentsCard } from "./documents.js";
import { InputField, OfficeField } from "./field.js";
import { FindingsAt, FindingsContext, Refused, trailTo } from "./findings.js";
import { EarlierReply, Frame, titleOf } from "./frame.js";
import { AnyPart, Fold, Members } from "./groups.js";
import { words } from "./words.js";

export const NOTICES = ["saved", "tooLarge"] as const;

interface Props {
  id: string;
  setting: Setting;
  entries: Entries;
  /** It has not been saved yet. */
  isNew?: boolean;
  findings?: Finding[];
  notice?: (typeof NOTICES)[number] | undefined;
}

export function DraftPage({ id, setting, entries, isNew, findings = [], notice }: Props) {
  const context = usePageContext();
  const { say, config } = context;
  const { type, known, intent, request } = setting;
  const form = composeFormOf(type, known, entries);
  const { content, documents } = form;
  const size = `${context.number(Math.round(config.http.uploadSize / 1024 ** 2))} MB`;
  return (
    <Frame title={titleOf(context, setting)} task={say(request ? words.reply : words.newMessage)}>
      <Refused findings={findings} placeOf={placeIn(context, form)} />
      {notice && (
        <p class={`notice ${notice === "saved" ? "good" : "bad"}`} role="status">
          {say(words[notice], { size })}
        </p>
      )}
      <EarlierReply setting={setting} />
      <FindingsContext.Provider value={findings}>
        <form
          method="post"
          action={`/drafts/${id}?${new URLSearchParams(intent)}`}
          enctype="multipart/form-data"
          autocomplete="off"
          data-uploading={say(words.uploading)}
        >
          {/* Enter in a field presses a form's first button, which must not be one that removes. */}
          <button type="submit" name="review" hidden />
          <Addressing {...{ setting, entries }} header={form.header} />
          {content.parts.length > 0 && (
            <Card title={words.content}>
              <div id={content.path} tabindex={-1}>
                <Members group={content} />
              </div>
            </Card>
          )}
          {documents && (
            <DocumentsCard
              {...{ documents, setting }}
              draftId={id}
              leading={entries.get(LEADING)}
            />
          )}
          <div class="controls">
            <button type="submit" name="review" class="primary">
              {say(words.review)}
            </button>
            <button type="submit" name="save">
              {say(words.save)}
            </button>
            {isNew ? (
              <a href={request ? `/messages/${request.id}` : "/messages/new"}>
                {say(words.cancel)}
              </a>
            ) : (
              <button
                type="submit"
                form="discard"
                class="plain"
                data-confirm={say(words.reallyDiscard)}
              >
                {say(words.discard)}
              </button>
            )}
            <small>{say(words.requiredHint)}</small>
          </div>
        </form>
      </FindingsContext.Provider>
      <form id="discard" method="post" action={`/drafts/${id}/discard`} />
    </Frame>
  );
}

/** What the clerk calls the part of a compose form that a finding is about. */
export function placeIn(context: PageContext, { header, content, documents }: ComposeForm) {
  const parts = [...header.parts, ...content.parts, ...(documents ? [documents] : [])];
  const fixed = new Map([
    [RECIPIENT, words.recipient],
    [header.path, words.addressing],
    [content.path, words.content],
    [documents?.path, words.documents],
  ]);
  return (path: string): string => {
    const phrase = fixed.get(path);
    return phrase ? context.say(phrase) : [...new Set(trailTo(context, parts, path))].join(" › ");
  };
}

function Addressing({
  setting,
  entries,
  header,
}: { header: Group } & Pick<Props, "setting" | "entries">) {
  const { say, type: typeName } = usePageContext();
  const { type, sender, recipientId, request, known, directory } = setting;
  const isProminent = (part: Part) => part.required || part.name === "comment";
  const folded = header.parts.filter((part) => !isProminent(part)).flatMap(unwrapped);
  const asked = request && (
    <>
      <a href={`/messages/${request.id}`}>
        {typeName(request.messageType, request.subMessageType)}
      </a>
      <small>
        <Time at={request.createdAt.toISOString()} />
      </small>
    </>
  );
  return (
    <Card title={words.addressing}>
      <div id={header.path} tabindex={-1}>
        <Facts
          facts={[
            [words.recipient, recipientId && <Office id={recipientId} />],
            [words.sender, <Office id={sender.id} />],
            [words.replyTo, asked],
          ]}
        />
        <FindingsAt path={header.path} />
        {recipientId && <FindingsAt path={RECIPIENT} />}
      </div>
      <div class="fields">
        {!recipientId && (
          <OfficeField
            path={RECIPIENT}
            label={say(words.recipient)}
            value={entries.get(RECIPIENT)}
            offices={directory.recipientsOf(type, sender.id)}
            problem={directory.problem}
          />
        )}
        {header.parts.filter(isProminent).map((part) => (
          <AnyPart part={part} />
        ))}
        {folded.length > 0 && (
          <Fold summary={say(words.moreHeader)} parts={folded}>
            <div class="fields">
              {folded.map((part) =>
                part.kind === "input" ? (
                  <InputField input={part} automatic={known[part.name] !== undefined} />
                ) : (
                  <AnyPart part={part} />
                ),
              )}
            </div>
          </Fold>
        )}
      </div>
    </Card>
  );
}

/** `extension` only wraps the contact, and means nothing to a clerk. */
export function unwrapped(part: Part): Part[] {
  return part.kind === "group" && part.name === "extension" ? part.parts : [part];
}
