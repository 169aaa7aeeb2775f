import type { Role } from "@weibel/rules";
import type { Config, Participant } from "@weibel/runtime";
import { refusal } from "./refusal.js";

/** The one that `as` names, or all of ours. */
export function participantsFor(
  config: Config,
  as: string | undefined,
): [Participant, ...Participant[]] {
  const [first, ...others] = config.participants.filter(({ id }) => as === undefined || id === as);
  if (first) return [first, ...others];
  throw refusal(
    "send.sender",
    "header.senderId",
    `Act as one of our participants: ${idsOf(config.participants).join(", ")}.`,
  );
}

export function idsOf(participants: Participant[]): string[] {
  return participants.map(({ id }) => id);
}

/** The one that `as` names, or our only one with any of the roles. */
export function actingParticipant(
  config: Config,
  as: string | undefined,
  roles: readonly Role[],
): Participant {
  const able = participantsFor(config, as).filter((p) =>
    p.roles.some((role) => roles.includes(role)),
  );
  const [first, second] = able;
  if (!first) {
    throw refusal(
      "role.sender",
      "header.senderId",
      `This needs a participant with the role ${roles.join(" or ")}.`,
    );
  }
  if (second) {
    throw refusal(
      "send.sender",
      "header.senderId",
      `Say which participant acts, with --as: ${idsOf(able).join(", ")}.`,
    );
  }
  return first;
}
