import { existsSync } from "node:fs";
import { ACTIONS, type Action, type ActionName, actionNamed } from "@weibel/rp";
import { type Command, Option } from "commander";
import { UsageError } from "../../invocation.js";
import { addAction } from "./actions.js";
import { addLedgerCommands } from "./ledger.js";
import { addRunCommands } from "./run.js";

export function defineRp(rp: Command): void {
  for (const action of ACTIONS) (shortForms[action.name] ?? addAction)(rp, action);
  addRunCommands(rp);
  addLedgerCommands(rp);
}

/** Released commands that spell an action otherwise, or stand for one of two. */
const shortForms: Partial<Record<ActionName, (rp: Command, action: Action) => unknown>> = {
  "import-decrees"(rp, action) {
    addAction(rp, action);
    addAction(rp, action, {
      ...{ usage: "replace <file>", summary: "import-decrees --replace", without: ["replace"] },
      read: (typed) => [action, { ...typed, replace: true }],
    });
  },

  "query-premiums": (rp, action) =>
    addAction(rp, action, {
      usage: "query-premiums <year> [file]",
      summary: "ask insurers for the premiums of the people in a file, or of all of ours",
      read: (typed) => [typed.file ? action : actionNamed("query-all-premiums"), typed],
    }),

  answer: (rp, action) =>
    addAction(rp, action, {
      usage: "answer <message-id-or-file>",
      summary: "answer one request, or all those in a table",
      without: ["messageId", "answer", "reason"],
      read({ "message-id-or-file": subject, confirm, reject: reason, none, ...typed }) {
        const answer = confirm ? "confirm" : none ? "none" : reason && "reject";
        if (answer) return [action, { ...typed, messageId: subject, answer, reason }];
        if (existsSync(String(subject)))
          return [actionNamed("import-answers"), { ...typed, file: subject }];
        throw new UsageError(
          `${subject} is no file. For a message id, add --confirm, --reject or --none.`,
        );
      },
    })
      .option("--confirm", "confirm it, with the insurance data of the register")
      .addOption(
        new Option("--reject <reason>", "reject it, with the concept's code").conflicts("confirm"),
      )
      .addOption(
        new Option("--none", "a query is about a stranger").conflicts(["confirm", "reject"]),
      ),
};
