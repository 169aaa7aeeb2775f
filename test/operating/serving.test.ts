import { once } from "node:events";
import { copyFile, readFile, rm, writeFile } from "node:fs/promises";
import { request } from "node:http";
import { get } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { freePort } from "@weibel/cli";
import { watchFolder } from "@weibel/runtime";
import { expect, test } from "vitest";
import { call, clientOf, outcomeOf, tokenFor } from "../api/client.js";
import { makeCertificates } from "../installing/support/certificates.js";
import { has } from "../installing/support/programs.js";
import { draft, sendFrom } from "../support/network.js";
import { install } from "../support/office.js";
import { serve, weibel } from "../support/processes.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";

const dossierRequest = draft(
  "2021-000101",
  { senderId: offices.fund, recipientId: offices.otherFund },
  { insuredPerson: inventedInsuredPerson(1) },
);

const errorsOf = ({ logs }) => logs.filter(({ level }) => level === "error");

test("every secret can come from a file, and a wrong one is named", async () => {
  const webhook = { url: `http://127.0.0.1:${await freePort()}/` };
  const site = await install({ delivery: { folder: "delivered", webhook } });
  const { WEIBEL_CONFIG, DATABASE_URL, REDIS_URL } = site.env;
  const secrets = {
    ...{ DATABASE_URL, ...(REDIS_URL && { REDIS_URL }) },
    WEIBEL_API_TOKEN: "an-operator's-token",
    WEIBEL_WEBHOOK_SECRET: "sixteen bytes at least",
  };
  const env = { WEIBEL_CONFIG };
  for (const [name, secret] of Object.entries(secrets)) {
    env[`${name}_FILE`] = join(site.folder, name);
    await writeFile(env[`${name}_FILE`], `${secret}\r\n`);
  }
  const up = await serve(["up"], { env });
  const headers = { authorization: `Bearer ${secrets.WEIBEL_API_TOKEN}` };
  expect((await call(`${up.url}/api/v1/status`, { headers })).status).toBe(200);
  await site.receive(sample("2021-000101"));
  expect(await site.delivered()).toHaveLength(1);
  await up.stop();

  await writeFile(join(site.folder, "empty"), "\n");
  for (const [wrong, advice] of [
    [{ DATABASE_URL }, "Set either DATABASE_URL or DATABASE_URL_FILE"],
    [{ DATABASE_URL_FILE: join(site.folder, "empty") }, "DATABASE_URL_FILE names is empty"],
    [{ WEIBEL_API_TOKEN_FILE: "s3cret" }, "Cannot read the file that WEIBEL_API_TOKEN_FILE names"],
  ]) {
    const { code, stderr } = await weibel(["run", "api"], { env: { ...env, ...wrong } });
    expect([code, stderr]).toEqual([2, expect.stringContaining(advice)]);
    expect(stderr).not.toContain("s3cret");
  }
});

test.runIf(has("openssl"))("the API speaks TLS, and takes up a renewed certificate", async () => {
  const [old, renewed] = await Promise.all([makeCertificates(), makeCertificates()]);
  const site = await install({ http: { port: 0, tls: { certFile: old.cert, keyFile: old.key } } });
  const { url } = await site.start("api");
  async function fetchTrusting(authority, path = "/readyz") {
    const asked = get(url + path, { ca: await readFile(authority), agent: false });
    return (await once(asked, "response"))[0].resume();
  }
  const login = await fetchTrusting(old.ca, `/login?token=${await tokenFor(site)}`);
  expect(login.headers["set-cookie"][0]).toContain("; Secure");

  await copyFile(renewed.cert, old.cert);
  const mismatch = expect.stringContaining("must be a certificate and its key");
  await expect.poll(() => errorsOf(site)).toMatchObject([{ error: mismatch }]);
  expect((await fetchTrusting(old.ca)).statusCode).toBe(200);
  await copyFile(renewed.key, old.key);
  await expect.poll(async () => (await fetchTrusting(renewed.ca)).statusCode).toBe(200);

  await rm(old.key);
  await expect(site.start("api")).rejects.toThrow("Cannot read http.tls.keyFile");
  expect((await site.start("validate")).url).toMatch(/^http:/);
});

test("SIGTERM lets a running request finish, and refuses new ones", async () => {
  const site = await install();
  const api = await site.serve(["run", "api"]);
  const client = await clientOf({ ...site, url: api.url });
  const upload = request(`${api.url}/api/v1/messages`, {
    method: "POST",
    headers: {
      authorization: `Bearer ${client.token}`,
      "content-type": "application/json",
      expect: "100-continue",
    },
  });
  await once(upload, "continue");
  const ended = api.stop("SIGTERM");
  await expect.poll(async () => outcomeOf(await client.get("/status"))).toBe("503 stopping");
  expect((await call(`${api.url}/readyz`)).status).toBe(503);
  expect((await call(`${api.url}/healthz`)).status).toBe(200);

  const [response] = await once(upload.end(JSON.stringify(dossierRequest)), "response");
  expect(JSON.parse(await text(response))).toMatchObject({ state: "queued" });
  expect(await ended).toBe(0);
  expect(api.stdout).not.toContain("unfinished");
});

test("the API alone is ready without Redis, and takes mail for later", async () => {
  const site = await install({}, { redisUrl: `redis://127.0.0.1:${await freePort()}` });
  const { url } = await site.start("api");
  const client = await clientOf({ ...site, url });
  expect((await call(`${url}/readyz`)).status).toBe(200);
  expect((await call(`${url}/metrics`)).text).toContain("\nweibel_redis_up 0");
  expect((await client.post("/messages", dossierRequest)).status).toBe(202);
  const headers = { authorization: `Bearer ${client.token}` };
  const board = await call(`${url}/queues/api/queues`, { headers });
  expect(board.json.detail).toBe("Redis does not answer.");
  const dispatch = await site.start("dispatch", "api");
  expect((await call(`${dispatch.url}/readyz`)).status).toBe(503);
});

test("two replicas of ingest log no error for what the other has taken", async () => {
  const site = await install();
  const replicas = await Promise.all([1, 2].map(() => site.serve(["run", "ingest"])));
  for (let count = 0; count < 150; count++) await site.drop(await pairOf([sample("2021-000101")]));
  await expect.poll(site.inbox).toEqual([]);
  await Promise.all(replicas.map((replica) => replica.stop()));
  expect(errorsOf({ logs: replicas.flatMap((replica) => replica.logs()) })).toEqual([]);
  expect(await site.sql("select from package")).toHaveLength(150);
});

test("a missing file is an error only if the item is still there", async () => {
  const site = await install();
  const present = new Set(["taken", "staying"]);
  const watcher = watchFolder(site.gateway, {
    ...{ name: "test", folder: site.folder, failure: "failed" },
    list: async () => [...present].map((name) => ({ name })),
    look: async ({ name }) =>
      present.has(name) && {
        fingerprint: name,
        async decide() {
          present.delete("taken");
          await readFile(join(site.folder, name));
        },
      },
  });
  await watcher.turn(new AbortController().signal);
  expect(errorsOf(site)).toMatchObject([{ error: "ENOENT in open" }]);
});

test("a worker that another has overtaken does not report the staging folder as gone", async () => {
  const site = await install();
  // While ours stages its files, another hands over its own and clears them away.
  for (const [table, doneAt] of [
    ["delivery", "delivered_at"],
    ["transmission", "written_at"],
  ]) {
    await site.sql(`
      create function overtake_${table}() returns trigger language plpgsql as $$
      begin new.staging = new.staging || '-other'; new.${doneAt} = now(); return new; end $$;
      create trigger overtake before update of staging on ${table}
        for each row execute function overtake_${table}()`);
  }
  await site.start();
  await sendFrom(site, dossierRequest);
  await site.drop(await pairOf([sample("2021-000101")]));
  const done =
    "select from delivery, transmission where delivered_at is not null and written_at is not null and not exists (select from work)";
  await expect.poll(() => site.sql(done)).toHaveLength(1);
  expect(errorsOf(site)).toEqual([]);
  expect(await site.delivered()).toEqual([]);
});
