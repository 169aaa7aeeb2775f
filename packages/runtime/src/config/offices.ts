import type { Participant } from "./participants.js";
import type { Config } from "./schema.js";

/** To know an office, and not to act as it: names, roles and cantons do not depend on who asks. */
export function allParticipantsOf({ allParticipants, participants }: Config): Participant[] {
  return allParticipants ?? participants;
}

/** The name that the config gives an office, be it one of ours or a partner. */
export function configuredName(config: Config, id: string | undefined): string | undefined {
  const offices = [...allParticipantsOf(config), ...config.partners];
  return offices.find((office) => office.id === id && office.name)?.name;
}
