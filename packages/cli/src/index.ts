import { COMMANDS, loadCommands } from "./command-list.js";
import { programWith } from "./main.js";

export { type Lease, leaseService } from "./embedded/lease.js";
export { findRedisServer } from "./embedded/redis.js";
export { freePort } from "./embedded/service.js";
export { main } from "./main.js";
export { workers } from "./workers.js";

const allCommands = await loadCommands([...COMMANDS.keys()]);

export const createProgram = () => programWith(allCommands);
