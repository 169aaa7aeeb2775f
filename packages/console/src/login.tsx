import { open, type Routes, reveals, SESSION_COOKIE } from "@weibel/http";
import { beginAudit, beginSession, endSession } from "@weibel/operations";
import { words } from "@weibel/words";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { Page, sendPage } from "./page.js";
import { usePageContext } from "./page-context.js";

/** Only a path of ours, or the login would lead wherever a stranger's link says. */
const next = z
  .string()
  .regex(/^\/(?![/\\])[!-~]*$/)
  .catch("/");

export function addLogin(site: Routes): void {
  site.get(
    "/login",
    {
      config: open("login"),
      schema: { querystring: z.object({ token: z.string().optional(), next }) },
    },
    ({ query: { token, next } }, reply) =>
      token === undefined ? sendPage(reply, <LoginPage next={next} />) : logIn(reply, token, next),
  );

  site.post(
    "/login",
    { config: open("login"), schema: { body: z.object({ token: z.string(), next }) } },
    ({ body }, reply) => logIn(reply, body.token, body.next),
  );

  site.post("/logout", { config: reveals("logout") }, async ({ view, cookies }, reply) => {
    await endSession(view, cookies[SESSION_COOKIE] ?? "");
    return reply.clearCookie(SESSION_COOKIE, { path: "/" }).redirect("/login", 303);
  });
}

async function logIn(reply: FastifyReply, token: string, next: string) {
  const { view, headers } = reply.request;
  const session = await beginSession(view, token);
  if (!session) return sendPage(reply.code(401), <LoginPage next={next} failed />);
  const settle = await beginAudit(view, { actor: session.caller.name, action: "login" });
  await settle("done");
  const secure = String(headers["x-forwarded-proto"]).startsWith("https");
  return reply
    .setCookie(SESSION_COOKIE, session.secret, {
      path: "/",
      httpOnly: true,
      sameSite: "lax",
      secure,
    })
    .redirect(next, 303);
}

function LoginPage({ next, failed }: { next: string; failed?: boolean }) {
  const { say } = usePageContext();
  return (
    <Page title={say(words.common.logIn)}>
      <form class="card narrow login" method="post" action="/login">
        <h1>{say(words.common.logIn)}</h1>
        {failed && (
          <p class="notice bad" role="alert">
            {say(words.common.wrongToken)}
          </p>
        )}
        <input type="hidden" name="next" value={next} />
        <label>
          {say(words.common.token)}
          <input type="password" name="token" autocomplete="current-password" required />
        </label>
        <small>{say(words.common.tokenHint)}</small>
        <button class="primary" type="submit">
          {say(words.common.logIn)}
        </button>
      </form>
    </Page>
  );
}
