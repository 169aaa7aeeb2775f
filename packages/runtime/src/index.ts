export * from "./adapter-report.js";
export { Archive } from "./archive.js";
export { type Clock, stopwatch, systemClock } from "./clock.js";
export { ACCESS_ROLES, isSafeAddress, typeOrRange } from "./config/access.js";
export {
  ConfigError,
  foldersOf,
  isKnownFolder,
  loadConfig,
  makeFolders,
  parseConfig,
} from "./config/load.js";
export * from "./config/offices.js";
export { type Participant, type Partner, takes } from "./config/participants.js";
export { type Config, configSchema } from "./config/schema.js";
export * from "./config/secrets.js";
export { DAY, duration, HOUR, MINUTE, SECOND } from "./config/values.js";
export * from "./durable-files.js";
export * from "./errors.js";
export * from "./folder-names.js";
export * from "./gateway.js";
export { withRoomyHeap } from "./heap.js";
export { type Host, startHost } from "./host.js";
export * from "./inbox.js";
export { inStep } from "./jobs/in-step.js";
export { inspectRedis, type RedisServer } from "./jobs/inspect-redis.js";
export { isSmall, JOB_BATCH_SIZE, jobBatches } from "./jobs/job-batches.js";
export type { QueueBackend, Queues } from "./jobs/queues.js";
export type { Witness } from "./logbook/logbook.js";
export { createLogger, type Logger } from "./logger.js";
export { type Loop, RunningLoop } from "./loop.js";
export * from "./mail-spans.js";
export type { Metrics, Readings } from "./metrics.js";
export { viewableQueues } from "./queue-board.js";
export { readEch0090 } from "./read-ech-0090.js";
export * from "./receipts-folder.js";
export { standings } from "./seals/seal.js";
export type { Remark, Seal } from "./seals/seal-files.js";
export { sealEntry } from "./seals/sealing.js";
export { HIDDEN_STAGING, Staging, sharesMount } from "./staging.js";
export { answersWithin, lookInto, requireAnswerFrom, succeedsWithin } from "./timeout.js";
export { isCollectorNamed } from "./trace-exporter.js";
export {
  annotate,
  currentOrNewTraceparent,
  currentTraceparent,
  inSpan,
  markFailed,
  startSpan,
  startTracing,
} from "./tracing.js";
export { VERSION } from "./version.js";
export { waitingToMigrate } from "./waiting-to-migrate.js";
export * from "./watch-folder.js";
export { workOff } from "./work-off.js";
export type * from "./worker.js";
