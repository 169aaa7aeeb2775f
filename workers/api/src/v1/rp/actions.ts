import { open } from "node:fs/promises";
import {
  acts,
  allowUploads,
  fileBody,
  fileResponse,
  noteSubjects,
  queryFlag,
  type Routes,
  reveals,
  scratchPath,
  sendFile,
  takeBodyAsFile,
  Upload,
} from "@weibel/http";
import { actingParticipant, shortText } from "@weibel/operations";
import {
  ACTIONS,
  type Action,
  type ActionField,
  auditName,
  downloadName,
  idsIn,
  type Performed,
  type Performing,
  perform,
  performWithPlan,
  planSchema,
} from "@weibel/rp";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import { actingQuery, test } from "./acting.js";

/** The body of each is a CSV, .xlsx or JSON Lines file, which is taken whole or not at all. */
export function addRpImports(api: Routes): void {
  takeBodyAsFile(api);
  for (const action of ACTIONS) if (action.table) addAction(api, action);
}

export function addRpActions(api: Routes): void {
  allowUploads(api);
  for (const action of ACTIONS) if (!action.table) addAction(api, action);
}

const sharedQuery = actingQuery.extend({
  dryRun: queryFlag.describe("Gives the `plan`, and writes nothing"),
  test,
  fileName: shortText.optional().describe("What the journal calls the file"),
});

/** Makes routes of an action. Its fields are the JSON body, or else they stand in the query. */
function addAction(api: Routes, action: Action): void {
  const { name, table, download, takesTest, roles } = action;
  const url = `/rp/${action.route ?? name}`;
  const fields = action.fields.filter(({ formOnly }) => !formOnly);
  const hasJsonBody = !table && !download;
  const schema = {
    summary: roles.length > 1 ? action.summary : `${action.summary}, for ${roles[0]}`,
    querystring: sharedQuery
      .omit({
        ...(download && { dryRun: true }),
        ...(!takesTest && { test: true }),
        ...(!table && { fileName: true }),
      })
      .extend(
        Object.fromEntries(hasJsonBody ? [] : fields.map((field) => [field.name, asText(field)])),
      ),
    ...(table && fileBody),
    ...(hasJsonBody && {
      body: z.strictObject(Object.fromEntries(fields.map((field) => [field.name, field.schema]))),
    }),
  };

  function callOf({ query, body }: FastifyRequest): Performing {
    const { as, dryRun, test, fileName, ...rest }: z.output<typeof sharedQuery> = Object(query);
    const files = body instanceof Upload ? [body.path] : [];
    return { as, dryRun, test, fileName, files, input: hasJsonBody ? Object(body) : rest };
  }

  if (download) {
    api.get(
      url,
      { config: reveals(`rp.${name}`), schema: { ...schema, response: fileResponse } },
      (request, reply) =>
        sendTable(reply, action, download, (write) =>
          perform(request.view, action, { ...callOf(request), write }),
        ),
    );
    return;
  }

  const auditedAs = ({ query }: FastifyRequest) => {
    const given = fields.map((field) => [
      field.name,
      asText(field).safeParse(Object(query)[field.name]).data,
    ]);
    return auditName(action, Object.fromEntries(given));
  };
  api.post(
    url,
    {
      config: { ...acts(`rp.${name}`), auditedAs },
      schema: {
        ...schema,
        response: { 200: action.result.extend({ plan: planSchema.optional() }) },
      },
    },
    async (request) => {
      const { result, plan, subjects } = await perform(request.view, action, callOf(request));
      noteSubjects(request, subjects);
      return { ...result, plan };
    },
  );
  api.post(
    `${url}/plan.csv`,
    {
      config: { ...acts(`rp.plan-${name}`), ownIdempotency: true },
      schema: {
        ...schema,
        summary: "All the changes of its dry run, as CSV",
        response: fileResponse,
      },
    },
    (request, reply) =>
      sendTable(reply, action, `plan ${name}`, (write) =>
        performWithPlan(request.view, action, callOf(request), "en", write),
      ),
  );
}

function asText({ kind, schema, help }: ActionField): z.ZodType {
  if (kind === "flag") return queryFlag.describe(help);
  return kind === "list"
    ? shortText.transform(idsIn).optional().describe(`${help}. With commas`)
    : schema;
}

/** Through a file, so that a slow client holds no transaction and a failure is no short list. */
async function sendTable(
  reply: FastifyReply,
  { roles }: Action,
  title: string,
  fill: (write: (text: string) => Promise<void>) => Promise<Performed>,
) {
  const { request } = reply;
  const { id } = actingParticipant(request.view.config, Object(request.query).as, roles);
  const file = await open(await scratchPath(request), "w+", 0o600);
  const { result, subjects } = await fill((text) => file.writeFile(text)).catch(
    async (error: unknown) => {
      await file.close();
      throw error;
    },
  );
  noteSubjects(request, subjects);
  const { size } = await file.stat();
  const content = file.createReadStream({ start: 0 });
  const name = downloadName(title, id, result);
  return sendFile(reply, { name, size, format: "text/csv; charset=utf-8", content });
}
