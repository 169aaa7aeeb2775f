import { Readable } from "node:stream";
import type { Download } from "@weibel/operations";
import { PDF } from "@weibel/rules";
import { create as disposition } from "content-disposition";
import type { FastifyReply } from "fastify";
import { z } from "zod";

/** The schema of an answer that is a file of one of these media types. */
export function responseOf(description: string, ...types: string[]) {
  const schema = z.unknown().meta({ type: "string", format: "binary" });
  return {
    200: { description, content: Object.fromEntries(types.map((type) => [type, { schema }])) },
  };
}

export const fileResponse = responseOf("The file", "application/octet-stream");

/** For a file that Weibel has just made. */
export function sendBytes(reply: FastifyReply, name: string, format: string, bytes: Uint8Array) {
  return sendFile(reply, { name, format, size: bytes.length, content: Readable.from([bytes]) });
}

/** A browser shows only what begins like a PDF, and never as part of our origin. */
export function sendFile(
  reply: FastifyReply,
  { name, size, format, content }: Omit<Download, "size"> & { size?: number },
) {
  // A link's own attribute `download` would save the login page, once the login has ended.
  const toSave = reply.request.url.endsWith("?download");
  const type = format === PDF && !toSave ? "inline" : "attachment";
  if (size !== undefined) reply.header("content-length", size);
  return reply
    .type(format ?? "application/octet-stream")
    .header("content-disposition", disposition(name, { type }))
    .header("content-security-policy", "default-src 'none'; frame-ancestors 'self'; sandbox")
    .send(content);
}
