import type { Document, DocumentPage } from "@weibel/printing";
import { formatAhvNumber, type PersonOutline } from "@weibel/rules";
import { type Text, words } from "@weibel/words";
import { Page } from "../page.js";
import { usePageContext } from "../page-context.js";
import { Card } from "../parts.js";
import { documentUrl, fileUrl, frameUrl, printUrl, STYLESHEET, scanUrl, titleOf } from "./links.js";

interface Props {
  id: string;
  person: PersonOutline | undefined;
  documents: Document[];
  document: Document;
  shown: DocumentPage;
  /** The number of `shown`, from 1, among `pages`. */
  page: number;
  pages: number;
}

export function DocumentReader(props: Props) {
  const { id, person, documents, document, shown, page, pages } = props;
  const { say, day, language } = usePageContext();
  const place = say(words.documents.pageOf({ page: String(page), pages: String(pages) }));
  const files = documents.reduce((sum, each) => sum + each.files.length, 0);
  const name = [person?.officialName, person?.firstName].filter(Boolean).join(", ");
  return (
    // A document's title may name a person, and browsers keep the titles of pages.
    <Page title={shown.kind === "pdf" ? say(words.documents.documents) : place}>
      <link rel="stylesheet" href={STYLESHEET} />
      <script type="module" src="/assets/documents.js" />
      <div class="heading">
        <h1>
          {titleOf(document)}
          <small>
            {[name, person?.vn && formatAhvNumber(person.vn)].filter(Boolean).join(" · ")}
          </small>
        </h1>
        <div class="controls">
          <a class="button" href={`/messages/${id}`}>
            {say(words.documents.back)}
          </a>
          <a class="button" href={`${fileUrl(id, shown.file)}?download`}>
            {say(words.documents.download)}
          </a>
          <a class="button" href={printUrl(id, files, language)}>
            {say(words.documents.print)}
          </a>
        </div>
      </div>
      <div class="reading">
        <section class="card">
          <Pager {...props} />
          <Sheet id={id} shown={shown} description={`${titleOf(document)}, ${place}`} />
        </section>
        <Card title={words.documents.documents}>
          <ol class="contents">
            {documents.map((listed) => (
              <li>
                <a href={documentUrl(id, listed)} aria-current={listed === document || undefined}>
                  {titleOf(listed)}
                </a>
                <small>{day(listed.documentDate ?? "")}</small>
              </li>
            ))}
          </ol>
        </Card>
      </div>
    </Page>
  );
}

/** Past the last page comes the next document, so that one key leads through a whole dossier. */
function Pager({ id, documents, document, page, pages }: Props) {
  const { say } = usePageContext();
  const here = documentUrl(id, document);
  const beside = (step: number, query = "") => {
    const other = documents[documents.indexOf(document) + step];
    return other && documentUrl(id, other) + query;
  };
  return (
    <nav class="pager" aria-label={say(words.documents.pages)}>
      {page > 1 ? (
        <Turn rel="prev" label={words.documents.previousPage} href={`${here}?page=${page - 1}`} />
      ) : (
        <Turn rel="prev" label={words.documents.previousDocument} href={beside(-1, "?page=last")} />
      )}
      {pages > 1 && (
        <form action={here}>
          <label>
            {say(words.documents.page)}{" "}
            <input type="number" name="page" value={page} min={1} max={pages} required />{" "}
            {say(words.documents.ofPages({ pages: String(pages) }))}
          </label>
          <button type="submit">{say(words.documents.goTo)}</button>
        </form>
      )}
      {page < pages ? (
        <Turn rel="next" label={words.documents.nextPage} href={`${here}?page=${page + 1}`} />
      ) : (
        <Turn rel="next" label={words.documents.nextDocument} href={beside(1)} />
      )}
    </nav>
  );
}

function Turn({
  rel,
  label,
  href,
}: {
  rel: "prev" | "next";
  label: Text;
  href: string | undefined;
}) {
  const { say } = usePageContext();
  if (!href) return null;
  const key = rel === "prev" ? "ArrowLeft" : "ArrowRight";
  return (
    <a class="button" rel={rel} href={href} aria-keyshortcuts={key}>
      {say(label)}
    </a>
  );
}

function Sheet({ id, shown, description }: Pick<Props, "id" | "shown"> & { description: string }) {
  const { say } = usePageContext();
  if (shown.kind === "pdf") {
    return (
      <>
        {shown.holdsMore && <p class="notice waiting">{say(words.documents.holdsMore)}</p>}
        <iframe title={say(words.documents.preview)} src={frameUrl(id, shown.file)} />
      </>
    );
  }
  if (shown.kind === "omitted") {
    return (
      <p class="notice waiting">
        <strong>{say(words.documents.notShown)}</strong> {say(words.omissions[shown.reason])}
      </p>
    );
  }
  return (
    <>
      <img class="scan" src={scanUrl(id, shown.file, shown.page)} alt={description} />
      <p id="undecodable" class="notice waiting" role="alert" hidden>
        <strong>{say(words.documents.notShown)}</strong>
      </p>
    </>
  );
}
