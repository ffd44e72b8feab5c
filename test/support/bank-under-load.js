// The bank fixture with "attach" on, and transfers to send it on loopback.
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { json } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { integrationProject } from "./integration.js";
import { processGroup } from "./probes.js";
import { repository } from "./project.js";

export const BANK_METHODS = "execution(Bank->*(*))";
const CONNECTIONS = 8;
const GAUGE = pathToFileURL(path.join(repository, "test/programs/probes/gauge.js")).href;

function copyOfBank() {
  const copy = integrationProject({}, { packages: ["better-sqlite3"] });
  fs.cpSync(path.join(repository, "fixtures/bank"), copy.dir, { recursive: true });
  const config = JSON.parse(copy.read("aop.config.json"));
  const includePaths = ["node_modules/express/lib"];
  return copy
    .write({ "aop.config.json": { ...config, includePaths, attach: true, open: [BANK_METHODS] } })
    .link("node_modules/express", path.join(repository, "node_modules/express"));
}

/** Each round leaves the balances as they were. */
const ROUND = [
  { user: "alice", from: "A", to: "B", status: 200 },
  { user: "bob", from: "B", to: "A", status: 200 },
  { user: "alice", from: "A", to: "Z", status: 404 },
  { user: "carol", from: "A", to: "C", status: 403 },
];

/** Throws unless the response is the right one. */
async function transfer(url, agent, { user, from, to, status }) {
  const headers = { "x-user": user, "content-type": "application/json" };
  const response = await new Promise((resolve, reject) =>
    http
      .request(`${url}/transfers`, { method: "POST", agent, headers }, resolve)
      .on("error", reject)
      .end(JSON.stringify({ from, to, amount: 1 })),
  );
  const body = await json(response);
  const isRight =
    status === 200 ? body.id === from && Math.abs(body.balance - 1000) <= CONNECTIONS : body.error;
  if (response.statusCode !== status || !isRight)
    throw new Error(`${user} got ${response.statusCode} ${JSON.stringify(body)}`);
}

export async function startBank() {
  const group = processGroup(copyOfBank().dir);
  const env = { PORT: "0", BANK_LOG: os.devNull };
  const server = group.app(["--expose-gc", "--import", GAUGE, "app.js"], env);
  const [, url] = await server.stdout.until(/(http:\S+)\n/);

  async function sendRounds(agent, rounds) {
    for (let i = 0; i < rounds; i++) for (const one of ROUND) await transfer(url, agent, one);
  }

  return {
    group,
    server,
    /** Sends about this many transfers, and gives how many it did. */
    async load(transfers) {
      const rounds = Math.ceil(transfers / CONNECTIONS / ROUND.length);
      // The server may close a connection that was kept from an earlier load, just as it is used.
      const agent = new http.Agent({ keepAlive: true });
      try {
        await Promise.all(Array.from({ length: CONNECTIONS }, () => sendRounds(agent, rounds)));
      } catch (cause) {
        throw new Error(`A transfer failed. The server said: ${server.stderr.text}`, { cause });
      } finally {
        agent.destroy();
      }
      return rounds * CONNECTIONS * ROUND.length;
    },
    /** The server's `cpuMs` and number of `probes`, and for "memory" its `bytes` in use. */
    async gauge(question = "") {
      server.stdout.text = "";
      server.child.stdin.write(`${question}\n`);
      return JSON.parse((await server.stdout.until(/^\{.*\}\n/))[0]);
    },
    stop: group.stopAll,
  };
}
