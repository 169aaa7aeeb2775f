import { acts, fileBody, queryFlag, type Routes, takeBodyAsFile } from "@weibel/http";
import { shortText } from "@weibel/operations";
import {
  answerRequests,
  answerResultSchema,
  billedResultSchema,
  importInsured,
  importStops,
  insuredResultSchema,
  issueDecrees,
  issueResultSchema,
  listResultSchema,
  queryInsurers,
  queryPremiums,
  queryResultSchema,
  stopsResultSchema,
  takeOverBilled,
  takeOverDecrees,
  takeOverResultSchema,
} from "@weibel/rp";
import { changingQuery, insurers, noted, reason, test } from "./acting.js";

/** The body of each is a CSV, .xlsx or JSON Lines file, which is taken whole or not at all. */
export function addRpImports(api: Routes): void {
  takeBodyAsFile(api);

  api.post(
    "/rp/import-decrees",
    {
      config: acts("rp.import-decrees"),
      schema: {
        summary: "Agency: issue the decrees in a file",
        ...fileBody,
        querystring: changingQuery.extend({
          replace: queryFlag.describe("First stop the decrees that are in their way"),
        }),
        response: { 200: issueResultSchema },
      },
    },
    (request) =>
      noted(request, issueDecrees(request.view, { ...request.query, file: request.body.path })),
  );

  api.post(
    "/rp/query",
    {
      config: acts("rp.query"),
      schema: {
        summary: "Agency: ask insurers whether they have the people in a file",
        ...fileBody,
        querystring: changingQuery.extend({
          to: insurers,
        }),
        response: { 200: queryResultSchema },
      },
    },
    (request) =>
      noted(request, queryInsurers(request.view, { ...request.query, file: request.body.path })),
  );

  api.post(
    "/rp/import-insured",
    {
      config: acts("rp.import-insured"),
      schema: {
        summary: "Insurer: bring the register up to date",
        ...fileBody,
        querystring: changingQuery.extend({
          replace: queryFlag.describe("Forget what the file does not say about the people in it"),
          correct: reason
            .optional()
            .describe("A reason. The rows also hold for a closing day that has passed"),
        }),
        response: { 200: insuredResultSchema },
      },
    },
    (request) =>
      noted(request, importInsured(request.view, { ...request.query, file: request.body.path })),
  );

  api.post(
    "/rp/import-answers",
    {
      config: acts("rp.import-answers"),
      schema: {
        summary: "Insurer: answer the requests in a file",
        ...fileBody,
        querystring: changingQuery.extend({ test }),
        response: { 200: answerResultSchema },
      },
    },
    (request) =>
      noted(request, answerRequests(request.view, { ...request.query, file: request.body.path })),
  );

  api.post(
    "/rp/take-over",
    {
      config: acts("rp.take-over"),
      schema: {
        summary: "Record decrees that both sides have from before Weibel, and send nothing",
        ...fileBody,
        querystring: changingQuery.extend({
          billedThrough: shortText.optional().describe("Insurer: the last year that was billed"),
          correct: reason.optional().describe("A reason. A row replaces the decree with its id"),
        }),
        response: { 200: takeOverResultSchema },
      },
    },
    (request) =>
      noted(request, takeOverDecrees(request.view, { ...request.query, file: request.body.path })),
  );

  api.post(
    "/rp/take-over-billed",
    {
      config: acts("rp.take-over-billed"),
      schema: {
        summary: "Record what was really billed before Weibel, from a table or from 5214 messages",
        ...fileBody,
        querystring: changingQuery,
        response: { 200: billedResultSchema },
      },
    },
    (request) =>
      noted(
        request,
        takeOverBilled(request.view, { ...request.query, files: [request.body.path] }),
      ),
  );

  api.post(
    "/rp/import-stops",
    {
      config: acts("rp.import-stops"),
      schema: {
        summary: "Agency: shorten or annul the decrees in a file",
        ...fileBody,
        querystring: changingQuery,
        response: { 200: stopsResultSchema },
      },
    },
    (request) =>
      noted(request, importStops(request.view, { ...request.query, file: request.body.path })),
  );

  api.post(
    "/rp/premiums/query",
    {
      config: acts("rp.query-premiums"),
      schema: {
        summary: "Agency: ask insurers for the premiums of the people in a file",
        ...fileBody,
        querystring: changingQuery.extend({ year: shortText, to: insurers }),
        response: { 200: listResultSchema },
      },
    },
    (request) =>
      noted(request, queryPremiums(request.view, { ...request.query, file: request.body.path })),
  );
}
