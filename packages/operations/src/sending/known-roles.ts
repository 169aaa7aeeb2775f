import type { KnownRoles, Role } from "@weibel/rules";
import { allParticipantsOf, type Config } from "@weibel/runtime";

/** The roles that the config gives our participants, and that it implies for partners. */
export function knownRolesOf(config: Config): KnownRoles {
  const known = new Map<string, readonly Role[]>();
  for (const { id, bagNumber, canton } of config.partners) {
    if (bagNumber) known.set(id, ["insurer"]);
    else if (canton) known.set(id, ["rp-agency"]);
  }
  for (const { id, roles } of allParticipantsOf(config)) known.set(id, roles);
  return known;
}
