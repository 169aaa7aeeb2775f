import { readStatus, type Status } from "@weibel/operations";
import type { Command } from "commander";
import { Invocation } from "../invocation.js";
import { findingLines, leftMailText, table } from "../text.js";

export function addStatus(program: Command): void {
  program
    .command("status")
    .description("show what is pending, what has arrived and what needs a person")
    .action(async (_options: unknown, command: Command) => {
      const invocation = new Invocation(command);
      invocation.print(await invocation.withView(readStatus), statusLines);
    });
}

function statusLines(status: Status): string[] {
  const counts = (of: Record<string, number>) =>
    Object.entries(of)
      .map(([state, count]) => `${count} ${state}`)
      .join(", ");
  return [
    ...table([
      ["Pending", String(status.pending)],
      ["Packages", counts(status.packages)],
      ["Messages", counts(status.messages)],
      ["Sendings", counts(status.sendings)],
      ...(status.unmatchedReceipts > 0
        ? [["Receipts", `${status.unmatchedReceipts} for unknown messages`]]
        : []),
    ]),
    ...status.unreadableFolders.flatMap(({ key, error }) => ["", `Cannot read ${key}: ${error}`]),
    ...status.leftInInbox.flatMap((mail) => ["", leftMailText(mail)]),
    ...status.negativeReports.flatMap(({ packageId, senderId, messageType, codes }) => [
      "",
      `Negative report: ${senderId} refuses a ${messageType} message of ours, package ${packageId}`,
      ...(codes.length > 0 ? [`  ${codes.join(", ")}`] : []),
    ]),
    ...status.failing.flatMap(({ queue, count, error }) => [
      "",
      `Failing in ${queue} (${count}): ${error}`,
    ]),
    ...status.troubledSendings.flatMap(
      ({ packageId, messageType, recipientId, failed, reason }) => [
        "",
        `${failed ? "Failed" : "Unconfirmed"}: ${messageType} to ${recipientId}, package ${packageId}`,
        `  ${reason}`,
      ],
    ),
    ...status.heldForms.flatMap(({ messageId, reason, rules }) => [
      "",
      `Held: form ${messageId}`,
      `  ${reason}${rules.length > 0 ? ` (${rules.join(", ")})` : ""}`,
    ]),
    ...status.quarantine.flatMap(({ packageId, file, folder, findings }) => [
      "",
      `Quarantined: ${file}, package ${packageId}`,
      `  Kept in ${folder ?? "the inbox"}`,
      ...findingLines(findings, "  "),
    ]),
    ...status.rejections.flatMap(
      ({ id, messageType, messageId, senderId, packageId, findings }) => [
        "",
        `Rejected: ${messageType} message ${messageId ?? `${id}, which has no id of its own,`} from ${senderId}, package ${packageId}`,
        ...findingLines(findings, "  "),
      ],
    ),
  ];
}
