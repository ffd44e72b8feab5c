import { expect } from "chai";
import { jsonLines, program } from "../support/probes.js";
import { project } from "../support/project.js";

describe("weft watch", () => {
  let run;
  let calls;
  const callWith = (label) => calls.find(({ args }) => args[0] === label);

  before(async () => {
    const example = project({
      "app.js": program("values.js"),
      "aop.config.json": { open: ["access(Account->*)"] },
    });
    const command = ["--", process.execPath, "app.js"];
    run = await example.weft(["watch", "execution(Api->*(*))", "--json", ...command]);
    calls = jsonLines(run.stderr);
  });

  it("runs no getter, trap or hook, and hands on the same error and promise", () => {
    expect(run).to.include({ status: 0, stdout: "[]\n" });
  });

  it("gives the place, the time and the process of a call", () => {
    const { ms, time, pid, ...rest } = callWith("promise");
    expect([ms, time, pid].map((value) => typeof value)).to.have.members(Array(3).fill("number"));
    expect(rest).to.include({ joinPoint: "execution(Api->same)", file: "app.js", result: 5 });
    expect(program("values.js").split("\n")[rest.line - 1]).to.include("same(");
  });

  const RESULTS = {
    hooks: { toJSON: "[Function anonymous]", toString: "[Function anonymous]", lazy: "[Getter]" },
    proxy: "[Proxy]",
    revoked: "[Proxy]",
    "heir of a proxy": {},
    cycle: { self: "[Circular]" },
    primitives: ["[undefined]", "[NaN]", "[10n]", "[Symbol(s)]", null],
    "built-ins": [
      "[Date 1970-01-01T00:00:00.000Z]",
      "[RegExp a]",
      "[Buffer(3)]",
      { $class: "Set", values: [1] },
      "[Promise]",
    ],
    map: {
      $class: "Map",
      entries: [
        ["a", 1],
        ["password", "[Redacted]"],
      ],
    },
    "advised fields": { $class: "Account", owner: "alice", apiKey: "[Redacted]" },
    request: { $class: "IncomingMessage", method: "GET", url: "/a?page=2&access_token=[Redacted]" },
    texts: ["postgres://me:[Redacted]@db/x", "Cookie", "[Redacted]"],
    bodies: ['{"user":"al","password":"[Redacted]"}', "Bearer [Redacted]"],
    controls: "\x1b[2J\x9b\n\u202e",
    result: "[Redacted]",
  };
  for (const [label, result] of Object.entries(RESULTS))
    it(`previews: ${label}`, () => expect(callWith(label).result).to.deep.equal(result));

  const ERRORS = {
    error: { name: "Refusal", message: "no", code: 7, secret: "[Redacted]" },
    "time-out": { name: "TimeoutError", message: "too slow" },
    "thrown text": { message: "oops" },
    "thrown proxy": { message: "[Proxy]" },
  };
  for (const [label, error] of Object.entries(ERRORS))
    it(`previews: ${label}`, () => expect(callWith(label).error).to.deep.equal(error));

  it("hides parameters by name, and lets no secret or control character out", () => {
    expect(callWith("parameters").args.slice(1)).to.deep.equal([
      "[Redacted]",
      { token: "[Redacted]", page: 1 },
      2,
    ]);
    expect(run.stderr).to.not.match(/hunter2|[^\n\P{Cc}]|\u202e/u);
  });

  it("bounds a preview", () => {
    expect(JSON.stringify(callWith("large")).length).to.be.below(4000);
  });

  it("shows arguments as they were passed", () => {
    expect(callWith("changed").args[1]).to.deep.equal(["first"]);
  });

  it("does not see the calls that its own work leads to", () => {
    expect(callWith("replaced built-in").result).to.equal(1);
    expect(callWith("from the probe")).to.equal(undefined);
  });
});
