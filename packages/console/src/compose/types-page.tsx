import { DRAFT_DAYS, type SavedDraft, type TypeChoice, type TypeChoices } from "@weibel/operations";
import { type Entries, spellingsOf } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, Time } from "../parts.js";
import { Frame, typeTitle } from "./frame.js";

export type ListedDraft = SavedDraft & { id: string };

interface Props extends TypeChoices {
  senderId: string;
  drafts: ListedDraft[];
}

export function NewMessagePage({ senderId, builtIn, fromXsds, drafts }: Props) {
  const { say, config, office } = usePageContext();
  return (
    <Frame title={say(words.compose.newMessage)}>
      {config.participants.length > 1 && (
        <nav class="tabs" aria-label={say(words.compose.sender)}>
          {config.participants.map(({ id }) => (
            <a href={`/messages/new?as=${id}`} aria-current={id === senderId ? "page" : undefined}>
              {office(id) ?? id}
            </a>
          ))}
        </nav>
      )}
      {drafts.length > 0 && <Drafts drafts={drafts} />}
      <Card title={words.compose.chooseType}>
        {fromXsds && fromXsds.length > 0 && (
          <label class="field wide" hidden data-filter>
            {say(words.compose.filterTypes)}
            <input type="search" autocomplete="off" />
          </label>
        )}
        {(builtIn.length > 0 || fromXsds?.length === 0) && <Types types={builtIn} as={senderId} />}
        {fromXsds?.length !== 0 && <h3>{say(words.compose.furtherTypes)}</h3>}
        {!fromXsds && <p class="notice">{say(words.compose.typesLoading)}</p>}
        {fromXsds && fromXsds.length > 0 && <Types types={fromXsds} as={senderId} />}
      </Card>
    </Frame>
  );
}

/** Where a message can be followed by several types, or by none. */
export function ReplyTypesPage({ types }: { types: TypeChoice[] }) {
  return (
    <Frame title={usePageContext().say(words.compose.reply)}>
      <Card title={words.compose.chooseType}>
        <Types types={types} />
      </Card>
    </Frame>
  );
}

function Types({ types, as }: { types: TypeChoice[]; as?: string }) {
  const context = usePageContext();
  if (types.length === 0) return <p>{context.say(words.compose.noTypes)}</p>;
  return (
    <ul class="choices" data-filtered>
      {types.map(({ key, names }) => (
        <li data-spellings={spellingsOf(names[context.language]).join(" ")}>
          <a href={context.link({ as, type: key })}>
            {typeTitle(context, key, names[context.language])} <small>{key}</small>
          </a>
        </li>
      ))}
    </ul>
  );
}

function Drafts({ drafts }: { drafts: ListedDraft[] }) {
  const context = usePageContext();
  return (
    <Card title={words.compose.drafts}>
      <ul class="choices">
        {drafts.map(({ id, intent: { type = "" }, entries, savedAt }) => {
          const [messageType = "", subMessageType] = type.split("-");
          const title = typeTitle(context, type, context.type(messageType, subMessageType));
          return (
            <li>
              <a href={`/drafts/${id}`}>
                {[title, personIn(entries)].filter(Boolean).join(" – ")}{" "}
                <small>
                  <Time at={savedAt} />
                </small>
              </a>
            </li>
          );
        })}
      </ul>
      <small>{context.say(words.compose.draftsKept({ days: String(DRAFT_DAYS) }))}</small>
    </Card>
  );
}

function personIn(entries: Entries): string {
  const first = (name: string) => [...entries].find(([path]) => path.endsWith(`.${name}`))?.[1];
  return [first("officialName"), first("firstName")].filter(Boolean).join(", ");
}
