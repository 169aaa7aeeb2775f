import multipart from "@fastify/multipart";
import {
  acts,
  allowUploads,
  byId,
  notePeople,
  Problem,
  queryFlag,
  type Routes,
  spool,
} from "@weibel/http";
import { actingParticipant, shortText } from "@weibel/operations";
import {
  ACTION_NAMES,
  checkPendingChange,
  clearConsoleWork,
  confirmPendingChange,
  openPendingChange,
  peopleInChange,
  readPendingChange,
  type TaskRunner,
  type UploadedTable,
} from "@weibel/rp";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { sendPage } from "../../page.js";
import { ChangePage } from "./change-page.js";
import { type Form, fieldsOf, formOf } from "./forms.js";

const opening = z.object({ act: z.enum(ACTION_NAMES), test: queryFlag }).catchall(shortText);

export async function addPendingChanges(site: Routes, runner: TaskRunner): Promise<void> {
  allowUploads(site);
  await site.register(multipart);

  site.post(
    "/rp/orders",
    { config: acts("rp.open-order"), schema: { body: z.looseObject({ as: shortText }) } },
    async ({ view, body: { as, ...rest } }, reply) => {
      // First, so that a stranger learns nothing more from the answer.
      actingParticipant(view.config, as, ["rp-agency", "insurer"]);
      const { act: action, test, ...fields } = valid(opening, rest);
      await clearConsoleWork(view);
      const id = await openPendingChange(view, { as, test, action, fields });
      return reply.redirect(`/rp/orders/${id}`, 303);
    },
  );

  site.get(
    "/rp/orders/:id",
    { config: acts("rp.read-order"), schema: { params: byId } },
    async (request, reply) => sendPage(reply, <ChangePage change={await changeOf(request)} />),
  );

  site.post(
    "/rp/orders/:id",
    { config: acts("rp.check-order"), schema: { params: byId } },
    async (request, reply) => {
      const earlier = await changeOf(request);
      const entered = await readEntries(request, formOf(earlier, request.view.config));
      const id = await checkPendingChange(request.view, runner, earlier, entered);
      return reply.redirect(`/rp/orders/${id}`, 303);
    },
  );

  site.post(
    "/rp/orders/:id/confirm",
    { config: acts("rp.confirm-order"), schema: { params: byId } },
    async (request, reply) => {
      const change = await changeOf(request);
      await confirmPendingChange(request.view, runner, change, request.identity?.caller.name ?? "");
      return reply.redirect(`/rp/orders/${change.id}`, 303);
    },
  );
}

/** Also notes in the audit trail whom the change is about. */
async function changeOf(request: FastifyRequest<{ Params: { id: string } }>) {
  const change = await readPendingChange(request.view, request.params.id);
  const vns = peopleInChange(
    change,
    change.check?.state === "done" ? change.check.result : undefined,
  );
  await notePeople(
    request,
    vns.map((vn) => ({ vn })),
  );
  return change;
}

/** Takes only the form's own fields, so that what the change is about stays as it was. */
async function readEntries(request: FastifyRequest, form: Form) {
  // A box that is not ticked is not sent.
  const fields = new Map<string, string>(fieldsOf(form).map(({ name }) => [name, ""]));
  let table: UploadedTable | undefined;
  const limits = { files: 1, fields: 100, fieldSize: 1000, fileSize: Infinity };
  for await (const part of request.parts({ limits })) {
    if (part.type === "field") {
      if (fields.has(part.fieldname)) fields.set(part.fieldname, valid(shortText, part.value));
      continue;
    }
    // With no file chosen, a browser sends an empty part that has no name.
    const upload = await spool(request, part.file);
    if (!part.filename || !form.columns) continue;
    const name = part.filename.replace(/\p{Cc}/gu, "").slice(0, 200);
    table = { name, path: upload.path, sha256: upload.toJSON() };
  }
  return { fields: Object.fromEntries(fields), table };
}

function valid<Value>(schema: z.ZodType<Value>, given: unknown): Value {
  const { data, error } = schema.safeParse(given);
  if (error) throw new Problem("invalid", z.prettifyError(error));
  return data;
}
