import { codeLabel, elementExplanation, elementLabel, spelledOut } from "@weibel/operations";
import { type Input, labelIn, type Part } from "@weibel/rules";
import { words } from "@weibel/words";
import type { PageContext } from "../page-context.js";

type Named = Pick<Part, "name" | "labels">;

export const labelOf = ({ language }: PageContext, part: Named) => elementLabel(language, part);

export const explanationOf = ({ language }: PageContext, part: Named) =>
  elementExplanation(language, part);

export type Option = [value: string, label: string];

/** The values that an input offers, if it does not take any text. */
export function optionsOf(
  context: PageContext,
  { name, format, choices }: Input,
): Option[] | undefined {
  const { say, language, documentType } = context;
  if (format === "boolean") {
    return [
      ["true", say(words.compose.yes)],
      ["false", say(words.compose.no)],
    ];
  }
  return (
    choices &&
    [...choices]
      .filter(([value]) => value !== "")
      .map(([value, labels]) => {
        const ours = codeLabel(language, name, value);
        if (ours && !labels[language]) return [value, ours];
        const named = labelIn(labels, language) ?? (name === "documentType" && documentType(value));
        if (named) return [value, `${named} (${value})`];
        return [value, /^\p{L}+\p{Ll}\p{Lu}\p{L}+$/u.test(value) ? spelledOut(value) : value];
      })
  );
}

/** An input's value as it is read, not as it is coded. */
export function textOf(context: PageContext, input: Input): string {
  if (input.format === "tick") return context.say(words.compose.yes);
  if (input.format === "file") return input.value.replace(/^.*\//, "");
  return optionsOf(context, input)?.find(([value]) => value === input.value)?.[1] ?? input.value;
}
