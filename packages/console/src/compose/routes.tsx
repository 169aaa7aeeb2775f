import { readFile } from "node:fs/promises";
import multipart from "@fastify/multipart";
import { open, type Routes } from "@weibel/http";
import { addDrafts } from "./draft-routes.js";
import { addForwarding } from "./forward-routes.js";
import { addBeginnings } from "./new-routes.js";

const SCRIPT = new URL("../../dist/compose/browser.js", import.meta.url);

export async function addCompose(site: Routes): Promise<void> {
  await site.register(multipart);
  site.get("/assets/compose.js", { config: open("asset") }, async (_request, reply) =>
    reply.type("text/javascript; charset=utf-8").send(await readFile(SCRIPT)),
  );
  for (const add of [addBeginnings, addDrafts, addForwarding]) add(site);
}
