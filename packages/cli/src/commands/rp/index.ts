import type { Command } from "commander";
import { addAgencyCommands } from "./agency.js";
import { addCorrectionCommands } from "./corrections.js";
import { addInsurerCommands } from "./insurer.js";
import { addLedgerCommands } from "./ledger.js";
import { addListCommands } from "./lists.js";
import { addRunCommands } from "./run.js";
import { addTakingOverCommands } from "./taking-over.js";

export function defineRp(rp: Command): void {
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
}
