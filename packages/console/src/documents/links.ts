import type { MessageFile } from "@weibel/operations";
import type { Document } from "@weibel/printing";

export const STYLESHEET = "/assets/documents.css";

export const fileUrl = (id: string, file: number) => `/api/v1/messages/${id}/files/${file}`;

export const scanUrl = (id: string, file: number, page: number) =>
  `${fileUrl(id, file)}?page=${page}`;

export const frameUrl = (id: string, file: number) => `${fileUrl(id, file)}#navpanes=0&view=FitH`;

export const documentUrl = (id: string, { document }: Pick<Document, "document">) =>
  `/messages/${id}/documents/${document}`;

/** With more files than this, a PDF takes long enough to show its progress. */
const FEW_FILES = 100;

export const pdfUrl = (id: string, language: string) =>
  `/api/v1/messages/${id}/pdf?lang=${language}`;

export const printUrl = (id: string, files: number, language: string) =>
  files > FEW_FILES ? `/messages/${id}/print` : pdfUrl(id, language);

export const fileNameOf = ({ pathFileName }: MessageFile) => pathFileName.split(/[/\\]/).at(-1);

/** Not every type gives its documents a title. */
export const titleOf = ({ title, files: [first] }: Document) =>
  title ?? ((first && fileNameOf(first)) || "–");
