import { acts, byId, givingMoment, note, type Routes, reveals } from "@weibel/http";
import {
  caseSchema,
  closeCase,
  listCases,
  markSignatureSheet,
  notFound,
  pageOf,
  pageSchema,
  pageSize,
  shortText,
} from "@weibel/operations";
import { SIGNATURE_SHEET_STATES } from "@weibel/rules";
import { z } from "zod";

export function addCases(api: Routes): void {
  api.get(
    "/cases",
    {
      config: reveals("cases.list"),
      schema: {
        summary: "Business cases, newest first",
        querystring: z.strictObject({
          participantId: shortText.optional(),
          state: z.enum(["open", "closed"]).optional(),
          barcode: shortText.optional().describe("Of a signature sheet, or any businessProcessId"),
          cursor: z.guid().optional(),
          limit: pageSize,
        }),
        response: { 200: pageSchema(caseSchema) },
      },
    },
    async (request) => {
      const { participantId: as, cursor: before, limit, ...filter } = request.query;
      const found = await listCases(request.view, { ...filter, as, before, limit: limit + 1 });
      const page = pageOf(found, limit);
      note(request, "case", page.items);
      return page;
    },
  );

  api.get(
    "/cases/:id",
    {
      ...givingMoment,
      config: reveals("cases.read"),
      schema: { summary: "One business case", params: byId, response: { 200: caseSchema } },
    },
    async (request) => {
      const [found] = await listCases(request.view, { id: request.params.id });
      if (!found) throw notFound("case");
      note(request, "case", [found]);
      return found;
    },
  );

  api.post(
    "/cases/:id/close",
    {
      config: acts("cases.close"),
      schema: {
        summary: "Close a case that ended outside sedex",
        params: byId,
        response: { 200: caseSchema },
      },
    },
    async (request) => {
      const closed = await closeCase(request.view, request.params.id);
      note(request, "case", [closed]);
      return closed;
    },
  );

  api.post(
    "/cases/:id/signature-sheet",
    {
      config: acts("cases.signature-sheet"),
      schema: {
        summary: "Say that an eForm's signature sheet has arrived, or is awaited",
        params: byId,
        body: z.strictObject({
          state: z.enum(SIGNATURE_SHEET_STATES).default("arrived"),
          form: shortText.optional().describe("Only this form of the case, such as S318.750"),
        }),
        response: { 200: caseSchema },
      },
    },
    async (request) => {
      const marked = await markSignatureSheet(request.view, {
        ...request.body,
        case: request.params.id,
      });
      note(request, "case", [marked]);
      return marked;
    },
  );
}
