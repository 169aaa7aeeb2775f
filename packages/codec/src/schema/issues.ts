import { inEnglish, type Text, words } from "@weibel/words";
import type { z } from "zod";

// A zod issue carries only a string. That string is the English, and leads back to its text.
const texts = new Map<string, Text>();

/** For where a schema takes an error message. */
export function forZod(text: Text): string {
  const message = inEnglish(text);
  texts.set(message, text);
  return message;
}

export function textOfIssue({ message }: z.core.$ZodIssue): Text {
  return texts.get(message) ?? words.value.refused({ english: message });
}
