import { fieldsOf, isRecord, type Model, modelAt } from "@weibel/codec";
import type { MessageFile } from "@weibel/operations";
import { labelIn, PDF, rpTypes } from "@weibel/rules";
import { Card, Table } from "../parts.js";
import { useReader } from "../reader.js";
import { Reason } from "../rp/reason.js";
import { common } from "../words/common.js";
import { elements, words } from "./words.js";

type Entry = [name: string, value: unknown];

/** The person has a card of their own. */
const SHOWN_ELSEWHERE = ["person", "insuredPerson"];
/** They only wrap a form's fields, or repeat the message type. */
const WRAPPERS = ["elements", "repeatedElements", ...Object.keys(rpTypes)];
/** An annotation that is longer explains its element, and does not name it. */
const LONGEST_LABEL = 60;

const REASONS = new Map([
  ["decreeRejectReason", "decree"],
  ["stopRejectReason", "stop"],
  ["mutationReason", "mutation"],
]);

/**
 * A content's elements in order. A form's fields and groups come under their own names. Of a type
 * from an XSD we know nothing but its elements, so all are shown.
 */
export function entriesOf(content: Record<string, unknown>, fromXsd = false): Entry[] {
  const entries = Object.entries(content).flatMap(([name, value]) =>
    [value].flat().map((item): Entry => [name, item]),
  );
  if (fromXsd) return entries.filter(([name]) => !/^@(xmlns|xsi:)/.test(name));
  return entries.flatMap(([name, value]): Entry[] => {
    if (SHOWN_ELSEWHERE.includes(name)) return [];
    if (!isRecord(value)) return [[name, value]];
    if (WRAPPERS.includes(name)) return entriesOf(value);
    if (name === "element") return [[String(value.name), value.value ?? ""]];
    if (name !== "repeatedElement") return [[name, value]];
    return [value.elements].flat().map((group) => [String(value.name), group]);
  });
}

interface ElementsProps {
  entries: Entry[];
  fromXsd?: boolean;
  /** Its annotations name the elements. */
  model?: Model | undefined;
}

export function Elements({ entries, fromXsd, model }: ElementsProps) {
  const { say, name, day, language } = useReader();
  const text = (value: unknown) =>
    typeof value === "boolean" ? say(value ? words.yes : words.no) : day(String(value ?? "–"));
  const label = (key: string) => {
    const annotated = labelIn(fieldsOf(model).get(key)?.labels, language);
    if (annotated && annotated.length <= LONGEST_LABEL) return annotated;
    // Our words are for the catalogue's elements, and the same name may mean something else here.
    return fromXsd ? key.replace(/^(@|#text$|\{.*\})/, "") : name(elements, key);
  };
  return (
    <dl>
      {entries.map(([key, value]) =>
        isRecord(value) ? (
          <div class="group">
            <dt>{label(key)}</dt>
            <dd>
              <Elements
                entries={entriesOf(value, fromXsd)}
                fromXsd={fromXsd}
                model={modelAt(model, key)}
              />
            </dd>
          </div>
        ) : (
          <>
            <dt>{label(key)}</dt>
            <dd>
              {text(value)}
              {!fromXsd && <Reason about={REASONS.get(key)} code={String(value)} />}
            </dd>
          </>
        ),
      )}
    </dl>
  );
}

interface DocumentsProps {
  id: string;
  files: MessageFile[];
  /** The number of the file to show. */
  previewed: number | undefined;
}

export function Documents({ id, files, previewed }: DocumentsProps) {
  const { say, day } = useReader();
  const urlOf = (number: number) => `/api/v1/messages/${id}/files/${number}`;
  return (
    <Card title={words.documents}>
      <Table heads={[words.title, words.documentType, common.date, words.file]}>
        {files.map(
          ({
            number,
            title,
            leadingDocument,
            documentType,
            documentDate,
            documentFormat,
            pathFileName,
          }) => (
            <tr aria-current={number === previewed || undefined}>
              <td>
                {documentFormat === PDF ? (
                  <a href={`/messages/${id}?file=${number}#preview`}>{title}</a>
                ) : (
                  title
                )}
                {leadingDocument && <small>{say(words.leading)}</small>}
              </td>
              <td>{documentType}</td>
              <td>{day(documentDate ?? "")}</td>
              <td>
                <a href={urlOf(number)} download>
                  {pathFileName.split(/[/\\]/).at(-1)}
                </a>
              </td>
            </tr>
          ),
        )}
      </Table>
      {previewed && (
        <iframe
          id="preview"
          title={say(words.preview)}
          src={`${urlOf(previewed)}#navpanes=0&view=FitH`}
          loading="lazy"
        />
      )}
    </Card>
  );
}
