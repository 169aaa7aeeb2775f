import { Busboy } from "@fastify/busboy";
import { MINUTE } from "@weibel/runtime";
import type { FastifyRequest } from "fastify";
import { z } from "zod";

// What was posted after a login had ended travels in the login page, so that the server keeps
// nothing for a caller whom it does not know.

/** Of the names and values together, once they are packed. */
export const MOST_CARRIED = 1024 ** 2;
const MOST_FIELDS = 20_000;
const PATIENCE = 5 * MINUTE;

const carriedSchema = z.object({
  /** The name of the route's policy. */
  action: z.string(),
  /** It changes neither mail nor books, so it may go on without a click. */
  harmless: z.boolean(),
  multipart: z.boolean(),
  fields: z.array(z.tuple([z.string(), z.string()])),
  lostFile: z.boolean(),
});

export type CarriedForm = z.output<typeof carriedSchema>;

export const pack = (form: CarriedForm) => Buffer.from(JSON.stringify(form)).toString("base64url");

export function unpack(packed: string): CarriedForm | undefined {
  try {
    return carriedSchema.parse(JSON.parse(Buffer.from(packed, "base64url").toString()));
  } catch {
    return undefined;
  }
}

type Typed = Pick<CarriedForm, "multipart" | "fields" | "lostFile">;

/** All text fields of a body that nobody has read yet, or nothing: half a form would spoil its draft. */
export function readTyped({ raw, headers, view }: FastifyRequest): Promise<Typed | undefined> {
  const type = headers["content-type"] ?? "";
  const typed: Typed = { multipart: type.startsWith("multipart/"), fields: [], lostFile: false };
  // Files are read and dropped, since typed entries follow them.
  const uploads = typed.multipart ? view.config.http.uploadSize : 0;
  const room = { text: MOST_CARRIED, body: MOST_CARRIED + uploads };
  let timer: NodeJS.Timeout | undefined;
  const reading = new Promise<Typed>((resolve, giveUp) => {
    timer = setTimeout(giveUp, PATIENCE);
    const parser = new Busboy({
      headers: { "content-type": type },
      limits: {
        fieldNameSize: 2000,
        fieldSize: room.text,
        parts: MOST_FIELDS,
      },
    });
    parser.on("field", (name, value, nameIsCut, valueIsCut) => {
      room.text -= name.length + value.length;
      // The parser's own limit on fields can drop the rest in silence.
      const isFull = room.text < 0 || typed.fields.length === MOST_FIELDS;
      if (isFull || nameIsCut || valueIsCut) giveUp();
      else typed.fields.push([name, value]);
    });
    parser.on("file", (_field, content, name) => {
      // A file input that was left empty is posted too, with no name.
      if (name) typed.lostFile = true;
      content.on("error", giveUp).resume();
    });
    parser.on("partsLimit", giveUp).on("error", giveUp);
    parser.on("finish", () => resolve(typed));
    raw.on("error", giveUp).on("data", (chunk: Buffer) => {
      room.body -= chunk.length;
      if (room.body < 0) giveUp();
    });
    raw.pipe(parser);
  });
  return reading
    .catch(() => undefined)
    .finally(() => {
      clearTimeout(timer);
      raw.unpipe();
    });
}
