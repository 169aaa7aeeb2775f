import {
  type Limits,
  type PayloadFile,
  UnreadableError,
  type XmlElement,
  XmlReader,
} from "@weibel/codec";
import { looseHeader, type MessageElement } from "./check-message.js";
import { type Mention, MOST_MENTIONS, peopleAmong } from "./people.js";

/** What can be told of a message without a schema, and without holding it. */
export interface Skimmed {
  /** Its root with its header alone. Absent if it is no XML at all. */
  document: MessageElement | undefined;
  header: Record<string, unknown>;
  people: Mention[];
}

const isHeader = ({ name }: XmlElement) => /^(delivery|report)?header$/i.test(name);

/** Reads as far as it can, and never throws for a faulty file. With `beginning`, only the header. */
export async function skim(
  file: PayloadFile,
  limits: Limits,
  { beginning = false } = {},
): Promise<Skimmed> {
  const people: Mention[] = [];
  function note({ children, attributes }: XmlElement): void {
    const values = children.map(({ name, text }) => [name, text]);
    people.push(...peopleAmong({ ...attributes, ...Object.fromEntries(values) }));
  }
  function take(element: XmlElement, [, top = element]: readonly XmlElement[]): boolean {
    if (element.children.length === 0 && !element.attributes) return false;
    note(element);
    return element.children.length > 0 && !isHeader(top);
  }
  const reader = new XmlReader({ limits, take, qualified: true });
  try {
    for await (const chunk of file.read()) {
      reader.write(chunk);
      if (people.length >= MOST_MENTIONS || (beginning && reader.start)) break;
    }
    reader.end();
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
  }
  const document = reader.start;
  if (document) note(document.root);
  return {
    document,
    header: looseHeader(
      [...(document?.root.children ?? []), ...(document ? [document.root] : [])].find(isHeader),
    ),
    people,
  };
}
