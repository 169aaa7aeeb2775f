import { formatAhvNumber } from "@weibel/rules";
import { words } from "@weibel/words";
import { unlinkNumber, unlinkResultSchema } from "../books/ahv-numbers.js";
import { RP_ROLES } from "../books/books.js";
import { withdraw, withdrawResultSchema } from "../books/withdraw.js";
import { defineAction } from "./action.js";
import { flag, optional, reason, required } from "./fields.js";
import { mutationLines } from "./insurer.js";

export const correctingActions = [
  defineAction({
    name: "withdraw",
    summary: "Take back a decree or stop that has not been sent, or a whole import",
    usage: "withdraw [decree-id]",
    roles: RP_ROLES,
    about: [
      "officialName",
      "firstName",
      "vn",
      "decreeId",
      "amount",
      "importId",
      "journalKind",
      "file",
      "bookedAt",
    ],
    input: {
      reason,
      decreeId: optional("The decree", { value: "decree-id" }),
      vn: optional("One person, and not everyone under the id", { value: "ahv-number" }),
      everyone: flag("Whatever the AHV number", {
        formOnly: true,
        when: ({ importId }) => !importId,
      }),
      importId: optional("A line of the journal, in place of a decree", {
        option: "import",
        value: "id",
      }),
      annul: flag("Also annul the import's decrees that have gone out", {
        ...{ label: words.formLabels.annulSent, hint: words.fieldHints.annulSent },
        when: ({ journalKind }) => journalKind === "import-decrees" || journalKind === "replace",
      }),
    },
    objection: ({ decreeId, vn, importId, annul }) =>
      Boolean(importId ? decreeId || vn : !decreeId || annul) && [
        "importId",
        words.rpCorrections.decreeOrImport,
      ],
    result: withdrawResultSchema,
    run: (view, { everyone, vn, ...request }) =>
      withdraw(view, { ...request, vn: everyone ? undefined : vn }),
    lines: ({ withdrawn, sent, annulled, ...told }) => [
      `${withdrawn} withdrawn, ${sent} sent already.`,
      ...(annulled ? [`${annulled} annulled with the next batch.`] : []),
      ...mutationLines(told),
    ],
  }),
  defineAction({
    name: "unlink",
    summary: "Undo a previousVn that has made one person of two",
    usage: "unlink <ahv-number>",
    roles: RP_ROLES,
    about: ["vn"],
    input: {
      reason,
      vn: required("The number that is a person of its own", { value: "ahv-number" }),
    },
    result: unlinkResultSchema,
    run: unlinkNumber,
    lines: ({ otherVns }) => [`No longer linked to ${otherVns.map(formatAhvNumber).join(", ")}.`],
  }),
];
