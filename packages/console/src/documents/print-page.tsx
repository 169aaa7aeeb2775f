import { words } from "@weibel/words";
import { Page } from "../page.js";
import { usePageContext } from "../page-context.js";
import { pdfUrl, STYLESHEET } from "./links.js";

/** Its script fetches the PDF and moves the bar. Without scripts, the link is an ordinary download. */
export function PrintPage({ id, files }: { id: string; files: number }) {
  const { say, language, number } = usePageContext();
  const title = say(words.documents.print);
  return (
    <Page title={title}>
      <link rel="stylesheet" href={STYLESHEET} />
      <script type="module" src="/assets/documents.js" />
      <div class="heading">
        <h1>
          {title}
          <small>{say(words.documents.files({ count: number(files) }))}</small>
        </h1>
        <div class="controls">
          <a class="button" href={`/messages/${id}`}>
            {say(words.documents.back)}
          </a>
        </div>
      </div>
      <section id="printing" class="card" aria-live="polite" data-name={`message-${id}.pdf`}>
        <p data-state="making" hidden>
          <label for="progress">{say(words.documents.making)}</label>
          <progress id="progress" max={files} value={0} />
        </p>
        <p class="notice good" data-state="made" hidden>
          {say(words.documents.made)}
        </p>
        <p class="notice bad" data-state="failed" hidden>
          {say(words.documents.brokenOff)}
        </p>
        <a class="button primary" href={`${pdfUrl(id, language)}&stream=true`}>
          {say(words.documents.save)}
        </a>
      </section>
    </Page>
  );
}
