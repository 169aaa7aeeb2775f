import type { MessageFile } from "@weibel/operations";

/** One `attachment` of a header. A scanned one usually has a file for each page. */
export interface Document extends Omit<MessageFile, "number" | "pathFileName" | "part"> {
  files: MessageFile[];
}

/** In the order in which they are read. */
export function documentsOf(files: MessageFile[]): Document[] {
  const documents = new Map<number, Document>();
  for (const file of files.toSorted((a, b) => a.document - b.document || a.part - b.part)) {
    const document = documents.get(file.document) ?? { ...file, files: [] };
    documents.set(file.document, document);
    document.files.push(file);
  }
  return [...documents.values()];
}
