import { acts, byId, note, queryFlag, type Routes } from "@weibel/http";
import {
  forwardingChoice,
  forwardOnce,
  linesOfMessage,
  previewForwarding,
  readMessageDetails,
  shortText,
  visibleMessage,
} from "@weibel/operations";
import { captionOf } from "@weibel/rules";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { sendPage } from "../page.js";
import { ForwardPage, ForwardReviewPage } from "./forward-pages.js";

const office = z.object({ to: shortText.default("") });

async function findForm(request: FastifyRequest, id: string) {
  const { view } = request;
  const received = await visibleMessage(view, id);
  note(request, "message", [received]);
  const choice = await forwardingChoice(view, received);
  const lines = await linesOfMessage(view, received);
  return { received, choice, lines, form: await readMessageDetails(view, id) };
}

export function addForwarding(site: Routes): void {
  const looking = { config: acts("forms.check"), schema: { params: byId, querystring: office } };

  site.get("/messages/:id/forward", looking, async (request, reply) => {
    const { form, choice, lines } = await findForm(request, request.params.id);
    const chosen = choice.offices.find(({ id }) => id === request.query.to);
    const to = chosen ? captionOf(chosen) : request.query.to;
    return sendPage(reply, <ForwardPage {...{ form, to }} {...choice} findings={[]} />, lines);
  });

  site.get("/messages/:id/forward/review", looking, async (request, reply) => {
    const { received, form, choice, lines } = await findForm(request, request.params.id);
    const { to, findings } = await previewForwarding(request.view, received, request.query.to);
    const page = to ? (
      <ForwardReviewPage {...{ form, to, findings }} />
    ) : (
      <ForwardPage {...{ form, findings }} {...choice} to={request.query.to} />
    );
    return sendPage(reply, page, lines);
  });

  site.post(
    "/messages/:id/forward/confirm",
    {
      config: acts("forms.forward"),
      schema: { params: byId, body: office.extend({ vouched: queryFlag }) },
    },
    async (request, reply) => {
      const received = await visibleMessage(request.view, request.params.id);
      note(request, "message", [received]);
      const { to, vouched } = request.body;
      await forwardOnce(request.view, received, to, { unconfirmed: vouched, repeat: vouched });
      return reply.redirect(`/messages/${received.id}?done=1`, 303);
    },
  );
}
