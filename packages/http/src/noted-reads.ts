import {
  personKeys,
  readWorkList,
  type SearchQuery,
  searchMessages,
  visibleMessage,
  type WorkListQuery,
} from "@weibel/operations";
import type { FastifyRequest } from "fastify";
import { note } from "./access/audit-trail.js";

export async function searchAndNote(request: FastifyRequest, query: SearchQuery) {
  const page = await searchMessages(request.view, query);
  note(request, "message", page.items);
  return page;
}

/** The audit trail gets the ledger's id, whichever kind the caller has given. */
export async function notedMessage(request: FastifyRequest, name: string) {
  const message = await visibleMessage(request.view, name);
  note(request, "message", [message]);
  return message;
}

export async function readAndNoteWorkList(request: FastifyRequest, query: WorkListQuery) {
  const list = await readWorkList(request.view, query);
  const shown = list.groups.flatMap(({ items }) => items.flatMap((line) => line.messageRef ?? []));
  note(request, "message", shown);
  return list;
}

export async function notePeople(request: FastifyRequest, people: { vn: string }[]): Promise<void> {
  const vns = people.map(({ vn }) => vn);
  note(request, "person", await personKeys(request.view, vns));
}
