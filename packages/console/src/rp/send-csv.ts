import { Readable } from "node:stream";
import { create as disposition } from "content-disposition";
import type { FastifyReply } from "fastify";

/** `name` has the parts of the file's name, which say what it is and whose. */
export function sendCsv(
  reply: FastifyReply,
  name: (string | null | undefined)[],
  lines: AsyncIterable<string>,
) {
  return reply
    .type("text/csv; charset=utf-8")
    .header(
      "content-disposition",
      disposition(`${name.filter(Boolean).join(" ").replace(/[\\/]/g, "-")}.csv`),
    )
    .send(Readable.from(lines, { objectMode: false }));
}
