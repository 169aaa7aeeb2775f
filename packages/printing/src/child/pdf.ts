import { PDF } from "@libpdf/core";
import { omitted, type Part, type Room } from "./protocol.js";

/** A partner's pages as they look, without what acts: fields and notes are drawn in, and links dropped. */
export async function pagesOf(bytes: Uint8Array, room: Room): Promise<Part[]> {
  const source = await PDF.load(bytes);
  // A file that only restricts its use opens with the empty password.
  if (source.isEncrypted && !source.isAuthenticated) return [omitted("protected")];
  const count = Math.min(source.getPageCount(), room.pages);
  if (count === 0) return [];
  source.getForm()?.flatten();
  source.flattenAnnotations({ removeLinks: true });
  for (const page of source.getPages()) page.dict.delete("AA");

  const copy = PDF.create();
  await copy.copyPagesFrom(source, [...Array(count).keys()], { includeAnnotations: false });
  const saved = await copy.save();
  if (saved.length > room.size) return [omitted("size")];
  const pages = { kind: "pdf", count, bytes: saved } as const;
  return count < source.getPageCount() ? [pages, omitted("pages")] : [pages];
}
