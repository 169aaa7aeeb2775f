import { type MessageDetails, openMessageFile, type View } from "@weibel/operations";
import { PDF } from "@weibel/rules";

/** A frame would download anything but a real PDF, unasked. */
export async function previewable(
  view: View,
  { id, files }: MessageDetails,
  wanted: number | undefined,
) {
  const listed = files.find(
    ({ number, documentFormat }) => documentFormat === PDF && (wanted ?? number) === number,
  );
  const file = listed && (await openMessageFile(view, id, listed.number).catch(() => undefined));
  file?.content.destroy();
  return file?.format === PDF ? listed?.number : undefined;
}
