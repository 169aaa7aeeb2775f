import { type Language, type Text, translate } from "@weibel/words";

export type Say = (phrase: Text) => string;

export function sayIn(language: Language): Say {
  return (phrase) => translate(language, phrase);
}
