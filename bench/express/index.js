// Transfers a second through the Express fixture on loopback, with aspects and with the same
// concerns written by hand.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { startProcess } from "../../test/support/server.js";
import { environment, LOADER, median, printTable, repository, workspace } from "../support.js";

const CONNECTIONS = 8;
const SPELL_MS = 50;

/** Alice and Bob pay each other in turn, so that neither runs out. */
const REQUESTS = [
  ["alice", "A", "B"],
  ["bob", "B", "A"],
].map(([user, from, to]) => {
  const body = JSON.stringify({ from, to, amount: 1 });
  return `POST /transfers HTTP/1.1\r\nhost: bank\r\nx-user: ${user}\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`;
});

/** Sends pairs of requests until `deadline`, and gives how many were answered. */
function drive(port, deadline) {
  return new Promise((resolve, reject) => {
    let answered = 0;
    let received = "";
    const socket = net
      .connect({ port, host: "127.0.0.1", noDelay: true })
      .setEncoding("latin1")
      .on("error", reject);
    socket.write(REQUESTS[0]);
    socket.on("data", (text) => {
      if (!(received += text).endsWith("}")) return;
      if (!received.startsWith("HTTP/1.1 200") || !received.includes("no-store"))
        return reject(new Error(received));
      received = "";
      if (++answered % 2 === 1 || performance.now() < deadline)
        return socket.write(REQUESTS[answered % 2]);
      socket.end();
      resolve(answered);
    });
  });
}

async function spell(port) {
  const start = performance.now();
  const counts = await Promise.all(
    Array.from({ length: CONNECTIONS }, () => drive(port, start + SPELL_MS)),
  );
  return (counts.reduce((a, b) => a + b) / (performance.now() - start)) * 1000;
}

/**
 * Short spells in turn, each compared with its neighbour, so that a slow second of the machine hits
 * both servers.
 */
async function alternate(ports, count) {
  const spells = [];
  for (let i = 0; i < count; i++)
    spells.push({ hand: await spell(ports[0]), woven: await spell(ports[1]) });
  return spells;
}

/** A copy of both servers, beside the packages that they need. */
function copyOfServers() {
  const folder = workspace({}, ["better-sqlite3", "express"]);
  for (const part of ["fixtures/bank", "bench/express"]) {
    fs.cpSync(path.join(repository, part), path.join(folder, part), { recursive: true });
  }
  return folder;
}

async function pairOfServers(cwd) {
  const options = { cwd, env: { ...environment, PORT: "0", BANK_LOG: os.devNull } };
  const servers = [];
  try {
    for (const args of [["bench/express/by-hand.js"], [...LOADER, "fixtures/bank/app.js"]])
      servers.push(await startProcess(process.execPath, args, /:(\d+)\n/, options));
    const ports = servers.map(({ match }) => Number(match[1]));
    await alternate(ports, 100);
    return await alternate(ports, 101);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

export async function express({ rounds = 7 }) {
  const cwd = copyOfServers();
  const openDatabase = ["-e", "new (require('better-sqlite3'))(':memory:')"];
  if (spawnSync(process.execPath, openDatabase, { cwd }).status !== 0) {
    console.log("\nExpress is left out: better-sqlite3 is not built for this Node.");
    return console.log("Run npm rebuild --prefix bench better-sqlite3 with it.");
  }
  const pairs = [];
  for (let round = 0; round < rounds; round++) pairs.push(await pairOfServers(cwd));
  const ratios = pairs.map((spells) => median(spells.map(({ hand, woven }) => woven / hand)));
  const percent = (ratio) => `${(ratio * 100).toFixed(1)}%`;
  printTable("Express, transfers a second", [
    ["By hand", "Weft", "Weft's share", "Range"],
    [
      ...["hand", "woven"].map((name) =>
        median(pairs.flat().map((spells) => spells[name])).toFixed(0),
      ),
      percent(median(ratios)),
      `${percent(Math.min(...ratios))} to ${percent(Math.max(...ratios))}`,
    ],
  ]);
}
