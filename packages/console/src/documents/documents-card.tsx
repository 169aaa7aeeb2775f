import type { MessageFile } from "@weibel/operations";
import { documentsOf } from "@weibel/printing";
import { PDF } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, DocumentType, Table } from "../parts.js";
import {
  documentUrl,
  fileNameOf,
  fileUrl,
  frameUrl,
  STYLESHEET,
  scanUrl,
  titleOf,
} from "./links.js";

interface DocumentsProps {
  id: string;
  files: MessageFile[];
  /** The number of the file to show. */
  previewed: number | undefined;
}

export function Documents({ id, files, previewed }: DocumentsProps) {
  const { say, day } = usePageContext();
  const shown = files.find(({ number }) => number === previewed);
  return (
    <Card title={words.documents.documents}>
      <link rel="stylesheet" href={STYLESHEET} />
      <Table
        heads={[
          words.documents.title,
          words.documents.documentType,
          words.common.date,
          words.documents.file,
        ]}
      >
        {documentsOf(files).map((document) => (
          <tr aria-current={document.document === shown?.document || undefined}>
            <td>
              <a href={documentUrl(id, document)}>{titleOf(document)}</a>
              {document.leadingDocument && <small>{say(words.documents.leading)}</small>}
            </td>
            <td>{document.documentType && <DocumentType code={document.documentType} />}</td>
            <td>{day(document.documentDate ?? "")}</td>
            <td>
              <Downloads id={id} files={document.files} />
            </td>
          </tr>
        ))}
      </Table>
      {shown && <Preview id={id} file={shown} />}
    </Card>
  );
}

/** A scan may have a file for each of a hundred pages, so several are folded away. */
function Downloads({ id, files }: Omit<DocumentsProps, "previewed">) {
  const { say } = usePageContext();
  const links = files.map((file) => (
    <a class="download" href={`${fileUrl(id, file.number)}?download`}>
      {fileNameOf(file) || say(words.documents.file)}
    </a>
  ));
  if (files.length === 1) return <>{links}</>;
  return (
    <details>
      <summary>{say(words.documents.files({ count: String(files.length) }))}</summary>
      {links}
    </details>
  );
}

function Preview({ id, file }: { id: string; file: MessageFile }) {
  const { say } = usePageContext();
  if (file.documentFormat === PDF) {
    return (
      <iframe
        id="preview"
        title={say(words.documents.preview)}
        src={frameUrl(id, file.number)}
        loading="lazy"
      />
    );
  }
  return (
    <a id="preview" class="scan-preview" href={documentUrl(id, file)}>
      <img src={scanUrl(id, file.number, 1)} alt="" loading="lazy" />
      <span class="button">{say(words.documents.readOn)}</span>
    </a>
  );
}
