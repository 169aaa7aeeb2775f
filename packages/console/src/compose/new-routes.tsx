import { randomUUID } from "node:crypto";
import { acts, byId, note, type Routes } from "@weibel/http";
import {
  actingParticipant,
  clearOldDrafts,
  draftFoldersOf,
  findRequest,
  type Intent,
  intentSchema,
  newTypesFor,
  openDirectory,
  RuleRefusal,
  replyTypesFor,
  settingOf,
} from "@weibel/operations";
import { ROLES } from "@weibel/rules";
import type { FastifyReply, FastifyRequest } from "fastify";
import { sendPage } from "../page.js";
import { DraftPage } from "./draft-page.js";
import { ownerOf } from "./draft-routes.js";
import { type ListedDraft, NewMessagePage, ReplyTypesPage } from "./types-page.js";

/** The pages at which a message begins. A draft is first stored when its compose form is posted. */
export function addBeginnings(site: Routes): void {
  site.get(
    "/messages/new",
    { config: acts("drafts.new"), schema: { querystring: intentSchema.omit({ replyTo: true }) } },
    async (request, reply) => {
      const { view, query } = request;
      if (query.type) return sendEmptyForm(reply, query);
      const as = query.as ?? view.config.participants[0]?.id;
      const sender = actingParticipant(view.config, as, ROLES);
      const [types, drafts] = await Promise.all([
        newTypesFor(view.config, sender),
        draftsOf(request, sender.id),
        openDirectory(view.config),
      ]);
      return sendPage(reply, <NewMessagePage senderId={sender.id} drafts={drafts} {...types} />);
    },
  );

  site.get(
    "/messages/:id/reply",
    {
      config: acts("drafts.reply"),
      schema: { params: byId, querystring: intentSchema.pick({ type: true }) },
    },
    async (request, reply) => {
      const { view, params, query } = request;
      const asked = await findRequest(view, params.id);
      note(request, "message", [asked]);
      try {
        return await sendEmptyForm(reply, { ...query, replyTo: asked.id });
      } catch (error) {
        const isOpen = error instanceof RuleRefusal && error.findings[0]?.rule === "send.type";
        if (!isOpen || query.type) throw error;
        const types = await replyTypesFor(view.config, asked);
        return sendPage(reply, <ReplyTypesPage types={types} />);
      }
    },
  );
}

async function sendEmptyForm(reply: FastifyReply, intent: Intent) {
  const { view } = reply.request;
  const setting = await settingOf(view, intent);
  await clearOldDrafts(view);
  return sendPage(
    reply,
    <DraftPage id={randomUUID()} setting={setting} entries={setting.entries} isNew />,
  );
}

/** The caller's own, the newest first. */
async function draftsOf(request: FastifyRequest, senderId: string): Promise<ListedDraft[]> {
  await clearOldDrafts(request.view);
  const drafts: ListedDraft[] = [];
  for (const folder of await draftFoldersOf(request.view, ownerOf(request))) {
    const saved = await folder.read();
    if (saved?.intent.as === senderId) drafts.push({ ...saved, id: folder.id });
  }
  return drafts.sort((a, b) => b.savedAt.localeCompare(a.savedAt));
}
