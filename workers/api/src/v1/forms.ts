import {
  acts,
  byMessageId,
  fileBody,
  notedMessage,
  queryFlag,
  type Routes,
  reads,
  takeBodyAsFile,
} from "@weibel/http";
import {
  decideRoute,
  formOf,
  forwardForm,
  forwardResultSchema,
  inspectFile,
  participantsFor,
  readPostcodes,
  refusal,
  release,
  shortText,
  type View,
  visibleMessage,
} from "@weibel/operations";
import { type Outline, outlineOf } from "@weibel/rules";
import { words } from "@weibel/words";
import { z } from "zod";
import { repeat } from "./attention.js";

const routeSchema = z.object({
  action: z.enum(["deliver", "forward", "hold"]),
  to: z.string().optional(),
  reason: z.string().optional(),
  belongsAt: z.string().optional().describe("The office that has a form which belongs with it"),
  rules: z.array(z.string()).describe("The operator's rules that fire"),
});

async function askRules(view: View, participantId: string, outline: Outline) {
  const cantons = await readPostcodes(view.config.forwarding.postcodes);
  return decideRoute(view, cantons, participantId, outline);
}

export async function addForms(api: Routes): Promise<void> {
  api.post(
    "/messages/:id/forward",
    {
      config: acts("forms.forward"),
      schema: {
        summary: "Forward an eForm that reached the wrong office",
        params: byMessageId,
        body: z.strictObject({
          to: shortText,
          unconfirmed: z
            .boolean()
            .optional()
            .describe("Although an earlier forwarding, which was given up, may have arrived"),
          repeat,
        }),
        response: { 200: forwardResultSchema },
      },
    },
    async (request) => {
      const form = await notedMessage(request, request.params.id);
      return forwardForm(request.view, form, request.body.to, undefined, request.body);
    },
  );

  api.post(
    "/messages/:id/release",
    {
      config: acts("forms.release"),
      schema: {
        summary: "Deliver a held eForm or a rejected message after all",
        params: byMessageId,
        querystring: z.object({
          unconfirmed: queryFlag.describe(
            "Although a forwarding, which was given up, may have arrived",
          ),
          repeat: queryFlag.describe("Although a good copy has superseded it"),
        }),
        response: { 200: z.object({ ok: z.literal(true) }) },
      },
    },
    async (request) => {
      const form = await notedMessage(request, request.params.id);
      await release(request.view, form, request.query);
      return { ok: true } as const;
    },
  );

  api.get(
    "/messages/:id/route",
    {
      config: reads("forms.route"),
      schema: {
        summary: "Which forwarding rule would fire for a received eForm",
        params: byMessageId,
        response: { 200: routeSchema },
      },
    },
    async ({ view, params }) => {
      const message = await visibleMessage(view, params.id);
      await formOf(view, message);
      return askRules(view, message.participantId, outlineOf(message.body ?? {}));
    },
  );

  await api.register(addRouteOfFile);
}

async function addRouteOfFile(api: Routes): Promise<void> {
  takeBodyAsFile(api);
  api.post(
    "/route",
    {
      config: reads("forms.route-file"),
      schema: {
        summary: "Which forwarding rule would fire for the eForm in a payload",
        ...fileBody,
        querystring: z.strictObject({ as: shortText.optional() }),
        response: { 200: routeSchema },
      },
    },
    async ({ view, body, query }) => {
      const { messages } = await inspectFile(body.path, { limits: view.config.limits });
      const outline = outlineOf(messages?.[0] ?? {});
      if (!outline.form) {
        throw refusal("forward.type", "header.messageType", words.forwardRefusals.noForm);
      }
      const [participant] = participantsFor(view.config, query.as ?? outline.header.recipientId);
      return askRules(view, participant.id, outline);
    },
  );
}
