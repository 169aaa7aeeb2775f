import { existsSync, readFileSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../support/processes.js";
import { run, start } from "./lab.js";

const CACHE = process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache");
const BASE = join(CACHE, "weibel-ci/node-24.tar");
const PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

/** Podman and Buildah, with a store of their own. */
export async function openContainers(lab) {
  const settings = `
[containers]
default_ulimits = ["nofile=4096:4096", "nproc=4096:4096"]
[engine]
runtime = "runc"
cgroup_manager = "cgroupfs"
events_logger = "none"
tmp_dir = "${lab.at("podman")}"
[network]
network_config_dir = "${lab.at("networks")}"
`;
  const env = {
    CONTAINERS_CONF: await lab.write("containers.conf", settings),
    BUILDAH_ISOLATION: "chroot",
  };
  const store = [
    ...["--root", lab.at("images"), "--runroot", lab.at("run"), "--storage-driver", "overlay"],
    ...["--storage-opt", "overlay.skip_mount_home=true"],
  ];
  const podman = (...args) => run("podman", [...store, ...args], { env });
  const buildah = (...args) => run("buildah", [...store, ...args], { env });
  lab.onClose(() => podman("rm", "--all", "--force", "--time", "0"));

  return {
    podman,
    start: (...args) =>
      start("podman", [...store, "run", "--rm", "--pull=never", ...args], { env }),

    /** Every stage of infra/Dockerfile, from this checkout. */
    async build(image) {
      if (!existsSync(BASE)) await run(join(import.meta.dirname, "make-base-image.sh"), [BASE]);
      await podman("import", "--change", `ENV PATH=${PATH}`, BASE, "localhost/node:24");
      await buildah(
        ...["bud", "--pull-never", "--network=host", "--tag", image, ...(await npmOfHost(lab))],
        ...["--build-arg", "NODE_IMAGE=localhost/node:24"],
        ...["--file", join(ROOT, "infra/Dockerfile"), ROOT],
      );
    },

    /** A later release: the same image with one migration more. */
    async buildSuccessor(image, successor) {
      const file = "/opt/weibel/dist/ledger/dist/index.js";
      const added = 'migrations.push("create table of_the_next_release ()");';
      const steps = [
        `FROM ${image}`,
        "USER 0",
        `RUN sed -i 's/^var SCHEMA_VERSION/${added}\\n&/' ${file}`,
        "USER 1000:1000",
      ];
      await lab.write("successor/Dockerfile", steps.join("\n"));
      await buildah("bud", "--pull-never", "--network=host", "-t", successor, lab.at("successor"));
    },
  };
}

/** Mounts that lend the build this machine's registry, authorities and npm cache. */
async function npmOfHost(lab) {
  const setting = async (name) => (await run("npm", ["config", "get", name])).trim();
  const [registry, cache] = await Promise.all(["registry", "cache"].map(setting));
  const lines = [`registry=${registry}`, "prefer-offline=true", "audit=false"];
  const { NODE_EXTRA_CA_CERTS } = process.env;
  if (NODE_EXTRA_CA_CERTS) {
    await lab.write("home/ca.pem", readFileSync(NODE_EXTRA_CA_CERTS, "utf8"));
    lines.push("cafile=/root/ca.pem");
  }
  await lab.write("home/.npmrc", lines.join("\n"));
  await mkdir(cache, { recursive: true });
  return ["--volume", `${lab.at("home")}:/root`, "--volume", `${cache}:/root/.npm`];
}
