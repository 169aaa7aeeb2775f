import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { leaseService } from "../../packages/cli/src/embedded/lease.js";
import { findRedisServer } from "../../packages/cli/src/embedded/redis.js";
import { makeTemplate, stopSyncing, stopVacuuming } from "./databases.js";
import { quickFolder } from "./durability.js";
import { startPostgres, systemPostgres } from "./system-postgres.js";

/**
 * Starts a Redis and two PostgreSQL servers for the run, of which the quick one never syncs. Each
 * test makes a database of its own.
 */
export default async function startServices(project) {
  const services = (await dockerAnswers()) ? await inContainers() : await local();
  console.log(`Tests run on ${services.description}.`);
  const { postgresUrl, quickPostgresUrl, redisUrl } = services;
  try {
    await stopSyncing(quickPostgresUrl);
    await stopVacuuming(postgresUrl);
    await Promise.all([postgresUrl, quickPostgresUrl].map(makeTemplate));
  } catch (error) {
    await services.stop();
    throw error;
  }
  project.provide("postgresUrl", postgresUrl);
  project.provide("quickPostgresUrl", quickPostgresUrl);
  project.provide("redisUrl", redisUrl);
  return services.stop;
}

async function dockerAnswers() {
  const { getContainerRuntimeClient } = await import("testcontainers");
  return getContainerRuntimeClient().then(
    () => true,
    () => false,
  );
}

async function inContainers() {
  const { GenericContainer, Wait } = await import("testcontainers");
  const newPostgres = () =>
    new GenericContainer("postgres:18-alpine")
      .withEnvironment({ POSTGRES_PASSWORD: "test" })
      .withCommand(["postgres", "--max_connections=300"])
      .withExposedPorts(5432)
      // The image starts the server once to set it up, and then for good.
      .withWaitStrategy(Wait.forLogMessage(/ready to accept connections/, 2))
      .start();
  const urlOf = (server) =>
    `postgres://postgres:test@${server.getHost()}:${server.getMappedPort(5432)}/postgres`;
  const [postgres, quick, redis] = await Promise.all([
    newPostgres(),
    newPostgres(),
    new GenericContainer("redis:7-alpine").withExposedPorts(6379).start(),
  ]);
  return {
    description: "PostgreSQL and Redis in containers",
    postgresUrl: urlOf(postgres),
    quickPostgresUrl: urlOf(quick),
    redisUrl: `redis://${redis.getHost()}:${redis.getMappedPort(6379)}`,
    stop: () => Promise.all([postgres.stop(), quick.stop(), redis.stop()]),
  };
}

async function local() {
  const folder = await mkdtemp(join(tmpdir(), "weibel-services-"));
  const memory = await mkdtemp(join(quickFolder, "weibel-services-"));
  const programs = systemPostgres();
  const [postgres, quick, redis] = await Promise.all([
    startPostgres(join(folder, "postgres")),
    startPostgres(join(memory, "postgres")),
    findRedisServer() ? leaseService("redis", join(folder, "redis")) : undefined,
  ]);
  const database = programs ? `the PostgreSQL in ${programs}` : "the embedded PostgreSQL";
  return {
    description: redis
      ? `${database} and a local redis-server`
      : `${database} and, since there is no Redis at all, BullMQ's PostgreSQL backend`,
    postgresUrl: postgres.url,
    quickPostgresUrl: quick.url,
    redisUrl: redis?.url,
    async stop() {
      await Promise.all([postgres.release(), quick.release(), redis?.release()]);
      for (const used of [folder, memory]) await rm(used, { recursive: true, force: true });
    },
  };
}
