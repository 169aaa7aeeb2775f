import type { Command } from "commander";
import { declare } from "../../command-list.js";
import { addAgencyCommands } from "./agency.js";
import { addCorrectionCommands } from "./corrections.js";
import { addDeadlines } from "./deadlines.js";
import { addInsurerCommands } from "./insurer.js";
import { addLedgerCommands } from "./ledger.js";
import { addListCommands } from "./lists.js";
import { addRunCommands } from "./run.js";
import { addTakingOverCommands } from "./taking-over.js";

export function addRp(program: Command): void {
  const rp = declare(program, "rp");
  for (const add of [
    addAgencyCommands,
    addInsurerCommands,
    addRunCommands,
    addListCommands,
    addLedgerCommands,
    addCorrectionCommands,
    addTakingOverCommands,
  ]) {
    add(rp);
  }
  addDeadlines(program);
}
