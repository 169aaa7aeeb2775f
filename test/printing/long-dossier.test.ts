import { expect, test } from "vitest";
import { clientOf } from "../api/client.js";
import { office, participants } from "../support/office.js";
import { lacksJudges, through } from "./pictures.js";
import { scan } from "./scans.js";
import { dossier, letter, receive } from "./support.js";

test.skipIf(lacksJudges)(
  "5,000 scans print whole within the default limits, and hold up no other print",
  async () => {
    const site = await office({ participants: [participants.fund] });
    const documents = Array.from({ length: 5000 }, (_, at) => ({
      title: `Akte ${at + 1}`,
      files: { [`${at}.tif`]: scan(at % 10 === 0 ? "fax-3" : "page-1") },
    }));
    const [long, short] = [
      await receive(site, dossier(documents)),
      await receive(site, dossier([letter])),
    ];
    const client = await clientOf(site, "reader");
    const stream = (signal?) =>
      fetch(`${site.url}/api/v1/messages/${long}/pdf?lang=en&stream=true`, {
        headers: { authorization: `Bearer ${client.token}` },
        signal,
      });

    const leaving = new AbortController();
    await stream(leaving.signal);
    leaving.abort();
    await expect.poll(() => JSON.stringify(site.logs)).toContain("a PDF was broken off");

    const whole = (await stream()).arrayBuffer();
    const first = await Promise.race([whole, client.get(`/messages/${short}/pdf`)]);
    expect(first.status).toBe(200);
    const bytes = Buffer.from(await whole);
    const { stdout: text, stderr } = await through(bytes, "pdftotext", "-raw", "in", "-");
    const pages = text.split("\f").slice(0, -1);
    expect([stderr, pages.filter((page) => /^756\.\d/.test(page)).length]).toEqual(["", 5000]);
    expect(text).toContain("5000. Akte 5000");
    expect(text).toContain(`Page ${pages.length}\n`);
    expect(text).not.toContain("Not shown in full");
  },
  300_000,
);
