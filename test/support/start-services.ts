import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { leaseService } from "../../packages/cli/src/embedded/lease.js";
import { findRedisServer } from "../../packages/cli/src/embedded/redis.js";
import { startPostgres, systemPostgres } from "./system-postgres.js";

/** Starts one PostgreSQL and one Redis for the run. Each test makes a database of its own. */
export default async function startServices(project) {
  const services = (await dockerAnswers()) ? await inContainers() : await local();
  console.log(`Tests run on ${services.description}.`);
  project.provide("postgresUrl", services.postgresUrl);
  project.provide("redisUrl", services.redisUrl);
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
  const [postgres, redis] = await Promise.all([
    new GenericContainer("postgres:18-alpine")
      .withEnvironment({ POSTGRES_PASSWORD: "test" })
      .withCommand(["postgres", "--max_connections=300"])
      .withExposedPorts(5432)
      // The image starts the server once to set it up, and then for good.
      .withWaitStrategy(Wait.forLogMessage(/ready to accept connections/, 2))
      .start(),
    new GenericContainer("redis:7-alpine").withExposedPorts(6379).start(),
  ]);
  return {
    description: "PostgreSQL and Redis in containers",
    postgresUrl: `postgres://postgres:test@${postgres.getHost()}:${postgres.getMappedPort(5432)}/postgres`,
    redisUrl: `redis://${redis.getHost()}:${redis.getMappedPort(6379)}`,
    stop: () => Promise.all([postgres.stop(), redis.stop()]),
  };
}

async function local() {
  const folder = await mkdtemp(join(tmpdir(), "weibel-services-"));
  const programs = systemPostgres();
  const postgres = await startPostgres(join(folder, "postgres"));
  const redis = findRedisServer() ? await leaseService("redis", join(folder, "redis")) : undefined;
  const database = programs ? `the PostgreSQL in ${programs}` : "the embedded PostgreSQL";
  return {
    description: redis
      ? `${database} and a local redis-server`
      : `${database} and, since there is no Redis at all, BullMQ's PostgreSQL backend`,
    postgresUrl: postgres.url,
    redisUrl: redis?.url,
    async stop() {
      await Promise.all([postgres.release(), redis?.release()]);
      await rm(folder, { recursive: true, force: true });
    },
  };
}
