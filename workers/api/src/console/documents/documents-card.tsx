import type { MessageFile } from "@weibel/operations";
import { PDF } from "@weibel/rules";
import { words } from "../messages/words.js";
import { Card, Table } from "../parts.js";
import { useReader } from "../reader.js";
import { common } from "../words/common.js";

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
