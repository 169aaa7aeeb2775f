import { type MessageDetails, openMessageFile, type View } from "@weibel/operations";
import { documentsOf } from "@weibel/printing";
import { PDF, TIFF } from "@weibel/rules";

/** The file to preview, if it is what it claims to be: a frame would download anything else, unasked. */
export async function previewable(
  view: View,
  { id, files }: MessageDetails,
  wanted: number | undefined,
) {
  const listed = documentsOf(files)
    .flatMap((document) => document.files)
    .find(
      ({ number, documentFormat = "" }) =>
        [PDF, TIFF].includes(documentFormat) && (wanted ?? number) === number,
    );
  const file = listed && (await openMessageFile(view, id, listed.number).catch(() => undefined));
  file?.content.destroy();
  return file?.format === listed?.documentFormat ? listed?.number : undefined;
}
