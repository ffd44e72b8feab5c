import { expect } from "chai";
import fs from "node:fs";
import { jsonLines, processGroup, program } from "../support/probes.js";
import { emptyFolder, expectRefusal, linesOf, project } from "../support/project.js";

const WORK = "execution(work(*))";
const SHOP = "within(./shop)";

describe("watch, trace and top with a command", () => {
  const example = project({
    "aop.config.json": null,
    "shop.js": program("shop.js"),
    "endings.js": program("endings.js"),
    "service.js": program("service.js"),
  });

  /** Runs a program of the example, and gives the records too. */
  async function look(args, ...command) {
    const run = await example.weft([
      ...args,
      "--json",
      "-o",
      "out.jsonl",
      "--",
      "node",
      ...command,
    ]);
    return { ...run, records: jsonLines(example.read("out.jsonl")) };
  }

  it("leaves nothing behind in a folder with no configuration and no Weft", async () => {
    const [cwd, tmp] = [emptyFolder(), emptyFolder()];
    fs.writeFileSync(`${cwd}/shop.mjs`, program("shop.js"));
    const args = ["watch", "execution(Stock->*(*))", "--errors", "--", "node", "shop.mjs"];
    const run = await example.weft(args, { cwd, env: { TMPDIR: tmp } });
    expect(run).to.include({ status: 0, stdout: "fulfilled,rejected\n" });
    expect(run.stderr).to.match(/^[^\n]* Stock->reserve\("gin"\) ✗ RangeError: sold out .*\n$/);
    expect([...fs.readdirSync(cwd), ...fs.readdirSync(tmp)]).to.deep.equal(["shop.mjs"]);
  });

  for (const [how, status] of [
    ["crash", 1],
    ["kill", 137],
  ]) {
    it(`gets every call made before a ${how}, and the status`, async () => {
      const run = await look(["watch", WORK], "endings.js", how, "30000");
      expect([run.status, run.records.length]).to.deep.equal([status, 30_000]);
    });
  }

  it("leaves a rejection unhandled", async () => {
    const run = await look(["watch", "execution(rejects(*))"], "endings.js", "rejection");
    expect(run.status).to.equal(1);
    expect(run.records.map(({ error }) => error.message)).to.deep.equal(["nobody listens"]);
  });

  it("follows child processes and Workers", async () => {
    const { records } = await look(["watch", WORK], "endings.js", "family");
    expect(records.map(({ result }) => result)).to.deep.equal(["family", "child", "worker"]);
  });

  it("keeps concurrent calls in trees of their own", async () => {
    const { records } = await look(["trace", SHOP], "shop.js");
    const outline = ({ args, children }) => [args[0], children.map((child) => child.args[0])];
    expect(records.map(outline)).to.have.deep.members([
      ["tea", ["tea", "[Redacted]", ...Array(5).fill("tea")]],
      ["gin", ["gin", "[Redacted]"]],
    ]);
  });

  it("bounds a tree, but keeps a call that fails", async () => {
    example.write({
      "many.js": `function step(i) { if (i === 4999) throw new Error("last"); }
        function all() { for (let i = 0; i < 5000; i++) step(i); }
        try { all(); } catch {}`,
    });
    const { records } = await look(["trace", "within(./many)", "--errors"], "many.js");
    const [{ children, omitted }] = records;
    expect(children.length).to.be.within(1001, 2000);
    expect(children.length + omitted).to.equal(5000);
    expect(children.at(-1).error.message).to.equal("last");
  });

  it("sends a tree that process.exit() cuts short, in Chrome's format", async () => {
    const command = ["--", "node", "endings.js", "exit", "0"];
    const run = await example.weft(["trace", "within(./endings)", "-o", "t.json", ...command]);
    const events = JSON.parse(example.read("t.json")).traceEvents.filter(({ ph }) => ph === "X");
    expect(run.status).to.equal(3);
    expect(events.map(({ name, args }) => [name, args.unfinished])).to.deep.equal([
      ["work", undefined],
      ["main", true],
    ]);
  });

  it("counts calls and errors, and takes children out of own time", async () => {
    const { records } = await look(["top", SHOP], "shop.js");
    const rows = Object.fromEntries(records.map((row) => [row.joinPoint, row]));
    expect(rows["execution(Prices->of)"]).to.include({ calls: 5, errors: 0 });
    const { calls, errors, ownMs, totalMs } = rows["execution(Shop->buy)"];
    expect([calls, errors]).to.deep.equal([2, 1]);
    expect(ownMs).to.be.at.most(totalMs - rows["execution(Stock->reserve)"].totalMs + 0.001);
  });

  it("takes --slower-than, --count and --no-redact", async () => {
    const slow = await look(["watch", SHOP, "--slower-than", "1h"], "shop.js");
    expect(slow).to.deep.include({ records: [], stderr: "" });
    const run = await look(["watch", "execution(*->signIn(*))", "-n1", "--no-redact"], "shop.js");
    expect(run.records.map(({ args }) => args)).to.deep.equal([["hunter2"]]);
    expect(run.stdout).to.equal("fulfilled,rejected\n");
  });

  it("shows fields, calls and constructions", async () => {
    example.write({
      "kinds.js": `class User { name; token; constructor(name, token) { this.name = name; this.token = token; } }
        Math.max(new User("al", "hunter2").name.length, 1);`,
    });
    const pointcut =
      "access(User->*) || initialization(User) || call(Math.max(*)) || staticinitialization(User)";
    const { records } = await look(["watch", pointcut], "kinds.js");
    expect(records.map(({ joinPoint, args }) => [joinPoint, ...args])).to.deep.equal([
      ["staticinitialization(User)"],
      ["set(User->name)", "al"],
      ["set(User->token)", "[Redacted]"],
      ["initialization(User)", "al", "[Redacted]"],
      ["get(User->name)"],
      ["call(Math.max)", 2, 1],
    ]);
  });

  it("says why nothing was seen", async () => {
    const { stderr } = await look(["watch", "execution(Shop->bye(*))"], "shop.js");
    expect(stderr).to.include("no join point matches").and.include("buy");
  });

  it("refuses bad arguments before it starts anything", async () => {
    const refuses = (args, text) => expectRefusal(example.weft(["watch", ...args]), text);
    await refuses(["--", "node", "shop.js"], "Give a pointcut first");
    await refuses([WORK, "--duration", "soon", "--", "node"], "Give a time");
    await refuses(["Shop->buy", "--", "node", "shop.js"], "write: execution(Shop->buy(*))");
    await refuses([WORK, "--pid", "1", "--", "node"], "not both");
    await refuses([WORK, "--", "./missing"], "there is no such command");
  });

  it("passes on input and a signal, and then clears up", async () => {
    const group = processGroup(example.dir);
    const run = group.weft(
      "watch",
      "execution(Service->*(*))",
      "--",
      process.execPath,
      "service.js",
    );
    run.child.stdin.write("1\n");
    await run.stderr.until(/handle\(0, \[Redacted\]\) → 7/);
    run.child.kill("SIGTERM");
    expect((await run.ended).status).to.equal(143);
    expect(fs.readdirSync(group.tmp)).to.deep.equal([]);
  });

  it("leaves the program running, and no records, when it is killed", async () => {
    const group = processGroup(example.dir);
    example.write({
      "until-cleared.js": `import fs from "node:fs";
        function work() { return fs.readdirSync(process.env.TMPDIR).length; }
        const timer = setInterval(() => work() || (clearInterval(timer), console.log("cleared")), 20);`,
    });
    const run = group.weft("watch", WORK, "--", process.execPath, "until-cleared.js");
    await run.stderr.until(/work\(\) → 1/);
    run.child.kill("SIGKILL");
    expect((await run.ended).stdout).to.equal("cleared\n");
  });

  it("adds to a project's aspects under npm, and leaves its prebuilt cache alone", async () => {
    const built = project({
      "package.json": { type: "module", scripts: { test: "node --import weft-aop/loader app.js" } },
      "aop.config.json": { aspects: ["aspect.js"], prebuilt: true },
      "aspect.js": `import { advise } from "weft-aop";
        console.log("aspect loaded");
        advise("execution(price(*))", { around: (call) => call.proceed() * 2 });`,
      "app.js": "function price() { return 2; } function work() { return price(); } work();",
    });
    await linesOf(built.weft("build"));
    const cache = built.path("node_modules/.cache");
    const state = () =>
      fs
        .readdirSync(cache, { recursive: true })
        .map((name) => [name, fs.statSync(`${cache}/${name}`).mtimeMs]);
    const before = state();
    const npm = ["npm", "--silent", "--no-update-notifier", "test"];
    const run = await built.weft(["watch", "within(**)", "--json", "--", ...npm]);
    expect(run.stdout).to.equal("aspect loaded\n");
    expect(jsonLines(run.stderr).map(({ result }) => result)).to.deep.equal([4, 4]);
    expect(state()).to.deep.equal(before);
  });
});
