// Follows docs/tutorial.md from top to bottom in one project.
import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { project, repository } from "../../support/project.js";
import { patternOf, readSections, steady } from "./page.js";
import { type } from "./terminal.js";

const PAGE = path.join(repository, "docs/tutorial.md");
const LISTENING = /^Listening on (127\.0\.0\.1:\d+)\n/m;

/** Links a package that the page installs, so that its version is the locked one. */
function install(bank, name) {
  if (name.endsWith(".tgz")) {
    const { version } = JSON.parse(bank.read("node_modules/weft-aop/package.json"));
    expect(name).to.equal(`./weft-aop-${version}.tgz`);
    bank.link("node_modules/.bin/weft", path.join(repository, "bin/weft.js"));
    return;
  }
  bank.link(`node_modules/${name}`, path.join(import.meta.dirname, "node_modules", name));
}

describe("the tutorial", () => {
  let bank;
  let address;
  let server;
  let terminals = [];

  function open(command) {
    const terminal = type(command, bank.dir);
    terminals.push(terminal);
    return terminal;
  }

  const STEPS = {
    async setUp({ commands }) {
      for (const command of commands.filter((one) => one.startsWith("npm "))) {
        const [, action, ...names] = command.split(" ");
        if (action === "install") for (const name of names) install(bank, name);
        else await open(command).read();
      }
    },
    write: ({ file, text }) => bank.write({ [file]: text }),
    edit({ file, before, after }) {
      const parts = bank.read(file).split(before);
      expect(parts, `${file} has this once:\n${before}`).to.have.lengthOf(2);
      bank.write({ [file]: parts.join(after) });
    },
    async run({ command, output }) {
      const terminal = open(command.replace("127.0.0.1:3000", address));
      const printed = await terminal.read((text) => LISTENING.test(text));
      expect(steady(printed), `${command}\n${printed}`).to.match(patternOf(output));
      if (!LISTENING.test(printed)) return;
      server = terminal;
      address = LISTENING.exec(printed)[1];
    },
    async serverOutput({ output }) {
      // The server and `weft watch` share a terminal, so other lines may come between.
      const lines = output.trimEnd().split("\n");
      const pattern = patternOf(["", ...lines, ""].join("\n...\n").trim());
      const printed = await server.read((text) => pattern.test(steady(text)));
      expect(steady(printed), printed).to.match(pattern);
    },
  };

  before(() => {
    bank = project({ "package.json": null, "aop.config.json": null }, { name: "bank" });
  });

  afterEach(async () => {
    await Promise.all(terminals.map((terminal) => terminal.interrupt()));
    terminals = [];
  });

  for (const { title, steps } of readSections(fs.readFileSync(PAGE, "utf8"))) {
    it(title, async () => {
      for (const step of steps) await STEPS[step.kind](step);
    });
  }
});
