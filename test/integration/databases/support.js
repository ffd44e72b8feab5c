// Servers of the tests' own, and projects that use the packages of this folder.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { project, repository } from "../../support/project.js";

const here = fileURLToPath(new URL(".", import.meta.url));

/** The text of a file in this folder. */
export const read = (file) => fs.readFileSync(path.join(here, file), "utf8");

/** As `project`. Each of `packages` is a name, or the name to import and the installed alias. */
export function databaseProject(files, { packages = [] } = {}) {
  const made = project(files);
  for (const each of packages) {
    const [name, installed = name] = [each].flat();
    const own = path.join(here, "node_modules", installed);
    const target = fs.existsSync(own) ? own : path.join(repository, "node_modules", installed);
    made.link(`node_modules/${name}`, target);
  }
  return made;
}

/** This Node if it is new enough, or else one of WEFT_TEST_NODES. */
export function nodeFrom(major) {
  const nodes = [process.execPath, ...(process.env.WEFT_TEST_NODES ?? "").split(":")];
  const majorOf = (node) => parseInt(execFileSync(node, ["-p", "process.versions.node"]), 10);
  return nodes.filter(Boolean).find((node) => majorOf(node) >= major);
}

function findProgram(name) {
  const debian = "/usr/lib/postgresql";
  const versions = fs.existsSync(debian) ? fs.readdirSync(debian) : [];
  const folders = [
    ...versions.map((version) => path.join(debian, version, "bin")),
    ...process.env.PATH.split(path.delimiter),
  ];
  return folders.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file));
}

/** For `before`. In CI a missing server is a failure. */
export function skipWithout(suite, name) {
  if (findProgram(name)) return;
  if (process.env.CI) throw new Error(`${name} is not installed.`);
  console.log(`    Skipping: ${name} is not installed.`);
  suite.skip();
}

async function launch(name, args, ready, options) {
  const child = spawn(findProgram(name), args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const closed = once(child, "close");
  let output = "";
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => ready.test((output += text)) && resolve());
    closed.then(() => reject(new Error(`${name} ended before it was ready:\n${output}`)), reject);
  });
  return { child, closed };
}

/** Short, since the path of a Unix socket has to be. */
const socketFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), "weft-db-"));

/** PostgreSQL refuses to run as root. */
function postgresUser() {
  if (process.getuid() !== 0) return {};
  const id = (flag) => Number(execFileSync("id", [flag, "postgres"]));
  return { uid: id("-u"), gid: id("-g") };
}

/** Listens on a Unix socket only. `env` points `pg` at it. */
export async function startPostgres() {
  const folder = socketFolder();
  const user = postgresUser();
  if (user.uid) fs.chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { LC_ALL: "C" } };
  const data = path.join(folder, "data");
  execFileSync(findProgram("initdb"), ["-D", data, "-U", "postgres", "-A", "trust", "-N"], options);
  const args = ["-D", data, "-k", folder, "-h", "", "-p", "5432", "-F"];
  const { child, closed } = await launch("postgres", args, /ready to accept/, options);
  return {
    env: {
      PGHOST: folder,
      PGPORT: "5432",
      PGUSER: "postgres",
      PGDATABASE: "postgres",
      PGSSLMODE: "disable",
    },
    async stop() {
      child.kill("SIGINT");
      await closed;
      fs.rmSync(folder, { recursive: true });
    },
  };
}

/** Listens on a Unix socket only. It keeps its data when it is stopped and started again. */
export async function startRedis() {
  const folder = socketFolder();
  const socket = path.join(folder, "redis.sock");
  const args = ["--port", "0", "--unixsocket", socket, "--save", "3600 1", "--dir", folder];
  let running;
  const redis = {
    socket,
    async start() {
      running = await launch("redis-server", args, /ready to accept/i, { cwd: folder });
    },
    async stop() {
      redis.thaw();
      running.child.kill();
      await running.closed;
    },
    freeze: () => running.child.kill("SIGSTOP"),
    thaw: () => running.child.kill("SIGCONT"),
    command: (...words) =>
      execFileSync(findProgram("redis-cli"), ["-s", socket, ...words], { encoding: "utf8" }).trim(),
    async remove() {
      await redis.stop();
      fs.rmSync(folder, { recursive: true });
    },
  };
  await redis.start();
  return redis;
}
