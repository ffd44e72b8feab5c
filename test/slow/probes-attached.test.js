import { expect } from "chai";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { jsonLines, processGroup, program, repeatUntil } from "../support/probes.js";
import { expectRefusal, linesOf, project } from "../support/project.js";

const OPEN = "execution(Service->*(*))";
const WATCH = { probe: "watch", pointcut: OPEN };

describe("attaching", () => {
  const example = project({
    "aop.config.json": { attach: true, open: [OPEN, "within(./later)"] },
    "off.json": { open: [OPEN] },
    "service.js": program("service.js"),
    "later.js": "export function later() {}",
  });
  let group;
  let service;

  async function start(env) {
    const started = group.app(["service.js"], env);
    await started.stdout.until(/ready/);
    return started;
  }

  async function makeCalls(count) {
    service.stdout.text = "";
    service.child.stdin.write(`${count}\n`);
    await service.stdout.until(/did/);
  }

  /** Runs a command to its end, with calls going on. */
  const look = (...args) =>
    repeatUntil(group.weft(...args, "--pid", service.pid).ended, async () => {
      await makeCalls(10);
      await sleep(20);
    });

  beforeEach(async () => {
    group = processGroup(example.dir);
    service = await start();
  });
  afterEach(() => group.stopAll());

  it("listens for its user alone, does not keep the process alive, and clears up", async () => {
    const modeOf = (file) => fs.statSync(file).mode & 0o777;
    expect(modeOf(group.sockets)).to.equal(0o700);
    expect(modeOf(path.join(group.sockets, `${service.pid}.sock`))).to.equal(0o600);
    service.child.stdin.end();
    await linesOf(service.ended);
    expect(fs.readdirSync(group.sockets)).to.deep.equal([]);
  });

  it("lists the processes that allow it, and not one that is off or was killed", async () => {
    const [off, killed] = await Promise.all([start({ WEFT_CONFIG: "off.json" }), start()]);
    killed.child.kill("SIGKILL");
    await killed.ended;
    expect(off.stdout.text).to.equal("ready, with 0 files of probes\n");
    const lines = await linesOf(group.weft("top").ended);
    expect(
      lines.filter((line) => /^\d/.test(line)).map((line) => line.split(/ {2,}/)),
    ).to.deep.equal([[String(service.pid), "service.js", `${OPEN}, within(./later)`]]);
    expect(fs.readdirSync(group.sockets)).to.deep.equal([`${service.pid}.sock`]);
    await expectRefusal(group.weft("top", OPEN, "--pid", off.pid).ended, '"attach": true');
  });

  it("refuses a folder that others can enter, and lets the program run", async () => {
    fs.chmodSync(group.sockets, 0o755);
    const other = await start();
    await other.stderr.until(/no command can attach.*only this user can enter/);
    expect(fs.readdirSync(group.sockets)).to.deep.equal([`${service.pid}.sock`]);
    await expectRefusal(group.weft("watch").ended, "only this user can enter");
  });

  it("serves each command, two of them at once", async () => {
    const watching = group.weft(
      "watch",
      OPEN,
      "--errors",
      "-n2",
      "--json",
      "-p",
      service.pid,
    ).ended;
    const tracing = group.weft("trace", OPEN, "-n1", "--json", "-p", service.pid).ended;
    const both = Promise.all([watching, tracing].map(linesOf));
    const [calls, trees] = await repeatUntil(both, () => makeCalls(10).then(() => sleep(20)));
    expect(calls.map((line) => JSON.parse(line).error.message)).to.deep.equal(["no 9", "no 9"]);
    expect(trees.map((line) => JSON.parse(line).args)).to.deep.equal([[0, "[Redacted]"]]);
    const [row] = jsonLines((await look("top", OPEN, "--count", 1, "--json")).stdout);
    expect(row.calls).to.equal(row.errors * 10);
  });

  it("ends after --duration, though no call comes", async () => {
    const run = group.weft("trace", OPEN, "--duration", "100ms", "--pid", service.pid);
    expect(await linesOf(run.ended)).to.deep.equal([]);
  });

  it("says what to open, what was meant, or that a module has yet to load", async () => {
    const watch = (...args) => group.weft("watch", ...args, "--pid", service.pid);
    await expectRefusal(
      watch("execution(closed(*))").ended,
      'Add "execution(closed(*))" to "open"',
    );
    await expectRefusal(watch("execution(Service->handel(*))").ended, "handle");
    await expectRefusal(watch("Gone->name").ended, "no pointcut named");
    const waiting = watch("execution(later(*))");
    await waiting.stderr.until(/waiting for process/);
    waiting.child.kill("SIGINT");
    expect((await waiting.ended).status).to.equal(0);
  });

  it("refuses malformed, oversized and too many requests, and goes on serving", async () => {
    const requests = [
      ["nonsense\n", "not JSON"],
      ["null\n", "has no"],
      [{ ...WATCH, code: "1" }, "unknown or wrong"],
      [{ ...WATCH, depth: 1e9 }, "unknown or wrong"],
      [{ ...WATCH, pointcut: "(".repeat(4000) }, "refused"],
      ["x".repeat(10_000), "longer than"],
    ];
    for (const [request, cause] of requests)
      await group.connect(service, request).until(RegExp(cause));
    const clients = [];
    for (let i = 0; i < 8; i++)
      await (clients[i] = group.connect(service, WATCH)).until(/attached/);
    await group.connect(service, WATCH).until(/8 commands are attached/);
    await makeCalls(1);
    for (const client of clients) await client.until(/"result":7/);
  });

  it("tells a slow client exactly how many calls it lost", async () => {
    const client = group.connect(service, WATCH);
    await client.until(/attached/);
    client.socket.pause();
    await makeCalls(50_000);
    await once(client.socket.end().resume(), "close");
    const records = jsonLines(client.text);
    const received = records.filter(({ type }) => type === "call").length;
    const lost = records.reduce((sum, { count = 0 }) => sum + count, 0);
    expect(client.text.length).to.be.below(2 * 2 ** 20);
    expect(received + lost).to.equal(50_000);
  });

  it("lets the program end while a client has stopped reading", async () => {
    const client = group.connect(service, WATCH);
    await client.until(/attached/);
    client.socket.pause();
    service.child.stdin.end("20000\n");
    await linesOf(service.ended);
    client.socket.destroy();
  });
});
