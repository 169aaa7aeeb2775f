import {
  acts,
  byId,
  fileResponse,
  givingMoment,
  note,
  type Routes,
  reveals,
  sendFile,
} from "@weibel/http";
import {
  applyRemedy,
  openPackageFile,
  outcomeSchema,
  packageDetailsSchema,
  REMEDIES,
  readPackageDetails,
  reprocessOne,
  visiblePackage,
} from "@weibel/operations";
import { z } from "zod";
import { remedySummaries, repeat, unconfirmed, wait } from "./attention.js";

export function addPackages(api: Routes): void {
  api.get(
    "/packages/:id",
    {
      ...givingMoment,
      config: reveals("packages.read"),
      schema: {
        summary: "One package, with its findings, receipts and history",
        params: byId,
        response: { 200: packageDetailsSchema },
      },
    },
    async (request) => {
      const details = await readPackageDetails(request.view, request.params.id);
      note(request, "package", [details]);
      return details;
    },
  );

  for (const half of ["data", "envelope"] as const) {
    api.get(
      `/packages/:id/${half}`,
      {
        config: reveals(`packages.download-${half}`),
        schema: { summary: `The original ${half} file`, params: byId, response: fileResponse },
      },
      async (request, reply) => {
        const file = await openPackageFile(request.view, request.params.id, half);
        note(request, "package", [request.params]);
        return sendFile(reply, file);
      },
    );
  }

  for (const remedy of REMEDIES) {
    api.post(
      `/packages/:id/${remedy}`,
      {
        config: acts(`packages.${remedy}`),
        schema: {
          summary: remedySummaries[remedy],
          params: byId,
          body: z.strictObject({ unconfirmed, repeat, wait }).nullish(),
          response: { 200: z.object({ ok: z.literal(true), outcome: outcomeSchema.optional() }) },
        },
      },
      async (request) => {
        const record = await visiblePackage(request.view, request.params.id);
        note(request, "package", [record]);
        if (remedy === "reprocess") {
          return {
            ok: true,
            outcome: await reprocessOne(request.view, record.id, request.body?.wait),
          } as const;
        }
        await applyRemedy(request.view, remedy, record.id, request.body ?? {});
        return { ok: true } as const;
      },
    );
  }
}
