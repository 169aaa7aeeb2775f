import { expect } from "vitest";
import { call, tokenFor } from "../api/client.js";

export const bearer = (token) => ({ authorization: `Bearer ${token}` });

export function entries(fields, rows?) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, value);
  if (rows) form.set("file", new Blob(rows.map((row) => `${JSON.stringify(row)}\n`)), "rows.jsonl");
  return form;
}

/** The console without a browser. `post` gives the path that it is sent on to. */
export async function consoleOf(site, as) {
  const token = await tokenFor(site, "operator", [as]);
  const send = (method, path, body?, headers = bearer(token)) =>
    call(site.url + path, { method, body, headers });
  const post = async (path, body?) => (await send("POST", path, body)).headers.get("location");
  const page = async (path) => (await send("GET", path)).text;
  return {
    ...{ token, send, post, page },
    open: (action, fields = {}) =>
      post("/rp/orders", new URLSearchParams({ as, act: action, ...fields })),
    shows: (path, text) => expect.poll(() => page(`${path}?lang=en`)).toContain(text),
    /** The page has each language's sentence whole, and nothing in English. */
    async translates(path, sentences) {
      for (const [lang, sentence] of Object.entries(sentences)) {
        const read = () => page(`${path}${path.includes("?") ? "&" : "?"}lang=${lang}`);
        await expect.poll(read).toContain(sentence);
        if (lang === "en") continue;
        const [main] = /<main.*<\/main>/s.exec(await read());
        expect(main).not.toContain('lang="en"');
        expect(main).not.toContain(sentences.en);
      }
    },
  };
}
