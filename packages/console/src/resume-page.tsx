import { words } from "@weibel/words";
import type { CarriedForm } from "./carried-form.js";
import { Page } from "./page.js";
import { usePageContext } from "./page-context.js";
import { Facts } from "./parts.js";

interface Props {
  user: string;
  next: string;
  /** The page on which the clerk was. */
  back: string;
  /** Without one, `next` is a file. */
  form: CarriedForm | undefined;
}

/** Goes on with what a login has interrupted. The script presses what is marked `data-go-on`. */
export function ResumePage({ user, next, back, form }: Props) {
  const { say } = usePageContext();
  return (
    <Page title={say(words.login.goOn)}>
      <section class="card narrow login" data-resumed={back}>
        <h1>{say(words.login.loggedInAs({ user }))}</h1>
        {form ? (
          <Repost next={next} form={form} />
        ) : (
          <a class="button primary" href={next} data-go-on>
            {say(words.login.openFile)}
          </a>
        )}
        <a href={back}>{say(words.login.back)}</a>
      </section>
    </Page>
  );
}

function Repost({ next, form }: { next: string; form: CarriedForm }) {
  const { say, name, office, number } = usePageContext();
  const { action, harmless, multipart, fields, lostFile } = form;
  const given = new URLSearchParams(fields);
  const [to, ticked] = [given.get("to"), given.getAll("ids").length];
  return (
    <form
      class="login"
      method="post"
      action={next}
      enctype={multipart ? "multipart/form-data" : undefined}
    >
      {fields.map(([field, value]) => (
        <input type="hidden" name={field} value={value} />
      ))}
      {lostFile && <p class="notice waiting">{say(words.login.lostFile)}</p>}
      {!harmless && (
        <>
          <p>{say(words.login.notDoneYet)}</p>
          <Facts
            facts={[
              [words.login.action, name(words.resumedActions, action)],
              [words.common.to, to && (office(to) ?? to)],
              [
                words.login.chosen,
                given.has("all") ? say(words.common.all) : ticked > 0 && number(ticked),
              ],
            ]}
          />
        </>
      )}
      <button class="primary" type="submit" data-go-on={(harmless && !lostFile) || undefined}>
        {say(harmless ? words.login.goOn : words.login.doIt)}
      </button>
    </form>
  );
}
