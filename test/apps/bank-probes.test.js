// Every transfer that `load` sends has its response checked.
import { expect } from "chai";
import { once } from "node:events";
import { BANK_METHODS, startBank } from "../support/bank-under-load.js";
import { jsonLines } from "../support/probes.js";

const MEGABYTE = 2 ** 20;
const MAX_SPELLS = 200;

describe("the bank under load, with probes", () => {
  let bank;
  let baseline;
  const bytesInUse = async () => (await bank.gauge("memory")).bytes;
  const command = (kind) => bank.group.weft(kind, BANK_METHODS, "--json", "--pid", bank.server.pid);

  async function loadUntilProbesAre(wanted) {
    for (let spell = 0; spell < MAX_SPELLS; spell++) {
      await bank.load(100);
      if ((await bank.gauge()).probes === wanted) return;
    }
    expect.fail(`The server never had ${wanted} probes.`);
  }

  before(async () => {
    bank = await startBank();
    await bank.load(2000);
    baseline = await bytesInUse();
  });

  afterEach(async () => {
    await loadUntilProbesAre(0);
    expect(await bytesInUse()).to.be.below(baseline + 2 * MEGABYTE);
    expect(bank.server.stderr.text).to.equal("");
  });

  after(() => bank?.stop());

  it("serves three commands at once, and withdraws their advice as they end or are killed", async () => {
    const [watch, trace, top] = ["watch", "trace", "top"].map(command);
    await loadUntilProbesAre(3);
    const sent = await bank.load(1000);
    watch.child.kill("SIGKILL");
    await loadUntilProbesAre(2);
    for (const { child } of [trace, top]) child.kill("SIGINT");

    const trees = jsonLines((await trace.ended).stdout);
    const rows = jsonLines((await top.ended).stdout);
    expect(trees.length).to.be.at.least(sent);
    for (const { error, children } of trees)
      expect(children.map(({ joinPoint }) => joinPoint)).to.deep.equal(
        error ? [] : ["execution(Bank->rate)"],
      );
    expect(rows.find(({ joinPoint }) => joinPoint.includes("transfer")).calls).to.be.at.least(sent);
  });

  it("holds no more for a client that has stopped reading, once its queue is full", async () => {
    const client = bank.group.connect(bank.server, { probe: "watch", pointcut: BANK_METHODS });
    await client.until(/attached/);
    client.socket.pause();
    await bank.load(5000);
    const whenFull = await bytesInUse();
    await bank.load(3000);
    expect(await bytesInUse()).to.be.below(whenFull + MEGABYTE / 2);
    await once(client.socket.end().resume(), "close");
    expect(jsonLines(client.text).at(-2).type).to.equal("lost");
  });

  it("refuses malformed and oversized requests", async () => {
    const requests = [
      "{\n",
      "\0\xff\n",
      '{"probe":"watch","pointcut":"("}\n',
      "x".repeat(MEGABYTE),
    ];
    async function sendAll() {
      for (let round = 0; round < 20; round++) {
        for (const request of requests) {
          const { socket } = bank.group.connect(bank.server, request);
          await new Promise((resolve) => socket.on("close", resolve));
        }
      }
    }
    await Promise.all([bank.load(1000), sendAll()]);
    expect((await bank.gauge()).probes).to.equal(0);
  });
});
