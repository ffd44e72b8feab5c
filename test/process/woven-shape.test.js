import { expect } from "chai";
import fs from "node:fs";
import {
  EVERY_CALL,
  EVERY_EXECUTION,
  expectTransparent,
  linesOf,
  project,
} from "../support/project.js";
import { itWoven } from "../support/woven.js";

const program = (name) =>
  fs.readFileSync(new URL(`../programs/woven/${name}`, import.meta.url), "utf8");
const programs = (...names) => Object.fromEntries(names.map((name) => [name, program(name)]));
const aspect = (pointcut, advice) =>
  `import { advise } from "weft-aop"; advise("${pointcut}", { ${advice} });`;

describe("a function that is open, or has only Before advice", () => {
  it("runs in its own frame, and settles in the same microtask", async () => {
    const app = project({
      ...programs("frames.js", "shapes.js"),
      "aop.config.json": { open: [EVERY_EXECUTION] },
    });
    const runs = [app.node("frames.js"), app.app("frames.js"), app.app(["frames.js", "before"])];
    const [plain, open, before] = await Promise.all(runs.map(linesOf));
    expect(plain).to.have.length(21);
    expect(open).to.deep.equal(plain);
    expect(before).to.deep.equal(plain);
  });
});

describe("proceed(), where it calls the function again", () => {
  itWoven({
    "passes by a wrapper that has taken the function's place": ({ assert, advise }) => {
      const seen = [];
      const wrap = (original) =>
        function (...args) {
          seen.push("wrapper");
          return original.apply(this, args);
        };
      function total() {}
      let price = () => {};
      const repo = { find() {} };
      class Cart {
        add() {}
      }
      // eslint-disable-next-line no-func-assign
      total = wrap(total);
      price = wrap(price);
      repo.find = wrap(repo.find);
      Cart.prototype.add = wrap(Cart.prototype.add);
      advise("execution(total|price(*)) || execution(repo|Cart->*(*))", {
        around: (call) => (seen.push("advice"), call.proceed()),
      });
      for (const run of [total, price, repo.find, new Cart().add]) run();
      assert.deepEqual(seen, Array(4).fill(["wrapper", "advice"]).flat());
    },

    "reaches the closure that was called": ({ assert, advise }) => {
      const made = [];
      for (const i of [1, 2]) {
        var shared = () => i;
        const object = { read: () => i };
        class Reader {
          static read() {
            return i;
          }
        }
        made.push(shared, object.read, Reader.read);
      }
      advise("execution(shared(*)) || execution(*.read(*))", { around: (call) => -call.proceed() });
      assert.deepEqual(
        made.map((read) => read()),
        [-1, -1, -1, -2, -2, -2],
      );
    },

    "still advises a recursive call": ({ assert, advise }) => {
      const count = (n) => (n === 0 ? 0 : count(n - 1));
      advise("execution(count(*))", { around: (call) => call.proceed() + 1 });
      assert.equal(count(3), 4);
    },

    "lets no later call skip its advice after the stack has overflowed": ({ assert, advise }) => {
      let advised = 0;
      function dive(goesOn) {
        return goesOn && dive(true);
      }
      advise("execution(dive(*))", { around: (call) => (advised++, call.proceed()) });
      // Each start leaves another amount of stack, so that the overflow hits every frame in turn.
      for (let padding = 0; padding < 80; padding++) {
        assert.throws(() => dive(true, ...Array(padding)), RangeError);
        advised = 0;
        dive(false);
        assert.equal(advised, 1);
      }
    },

    "advises a function whose first call overflows the stack": ({ assert, advise }) => {
      const guarded = () => "plain";
      advise("execution(guarded(*))", { around: () => "advised" });
      // The first call is made at the very end of the stack, and again with one more frame to spare.
      const results = [];
      const descend = [
        () => {
          try {
            descend[0]();
          } catch {
            results.push(guarded());
          }
        },
      ];
      descend[0]();
      assert.deepEqual([...new Set([...results, guarded()])], ["advised"]);
    },

    "works after its advice has gone, and lets no new advice be skipped": ({
      assert,
      advise,
      unadvise,
    }) => {
      let kept;
      function work(isOuter) {
        if (!isOuter) return "plain";
        advise("execution(work(*))", { around: () => "advised" });
        return work(false);
      }
      advise("execution(work(*))", { around: (call) => void (kept = call) });
      work(true);
      unadvise();
      assert.equal(kept.proceed(), "advised");
    },

    "serves a Before that changes the arguments": ({ assert, advise }) => {
      const echo = (a, b = "default", ...rest) => [a, b, ...rest];
      const changes = [
        [[1], (args) => (args[0] = 2), [2, "default"]],
        [[0], (args) => (args[0] = -0), [-0, "default"]],
        [[1, 2], (args) => args.pop(), [1, "default"]],
        [[1, 2], (args) => args.push(3), [1, 2, 3]],
        [[1, 2, 3, 4], (args) => (args[3] = 5), [1, 2, 3, 5]],
      ];
      let change;
      advise("execution(echo(*))", { before: (call) => void change(call.getArguments()) });
      for (const [given, edit, expected] of changes) {
        change = edit;
        assert.deepEqual(echo(...given), expected);
      }
    },

    "evaluates a default after advice, and once": ({ assert, advise }) => {
      const seen = [];
      const greet = ({ name } = { name: seen.push("default") }) => name;
      advise("execution(greet(*))", { around: (call) => (seen.push("advice"), call.proceed()) });
      greet();
      assert.deepEqual(seen, ["advice", "default"]);
    },

    "is refused to other advice that shares a join point with an Around": ({
      assert,
      advise,
      unadvise,
    }) => {
      const work = () => {};
      for (const kind of ["before", "after"]) {
        advise("execution(work(*))", {
          [kind]: (call) => call.proceed(),
          around: (call) => call.proceed(),
        });
        assert.throws(work, /proceed\(\) is for Around advice/);
        unadvise();
      }
    },

    "leaves after-advice able to reject a promise that was handed back": async ({
      assert,
      advise,
    }) => {
      const same = (promise) => promise;
      advise("execution(same(*))", { afterReturning: () => assert.fail("denied") });
      await assert.rejects(async () => await same(Promise.resolve()), /denied/);
      assert.equal(
        await same(Promise.resolve())
          .then(() => "allowed")
          .catch(({ message }) => message),
        "denied",
      );
    },
  });
});

describe("a function with an odd name, key or prototype", () => {
  it("runs as it does unwoven", () => {
    const evaluating = `
      const make = (n) => { const read = () => n; return read; };
      const run = (n) => eval("(" + make(1) + ")")();
      console.log(run(2));`;
    return expectTransparent({
      "odd.cjs": program("odd-functions.txt"),
      "evaluating.js": evaluating,
      "app.js": 'import "./odd.cjs"; import "./evaluating.js";',
    });
  });
});

describe("after-advice on a function that returns a promise", () => {
  it("keeps the order of reactions, and which rejections are unhandled", async () => {
    const app = project({
      ...programs("after-promises.js"),
      "aspect.js": aspect(
        "execution(*(*)) && !execution(failing|handled(*))",
        "after() {}, afterThrowing() {}",
      ),
    });
    const [plain, woven] = await Promise.all(
      [app.node("after-promises.js"), app.app("after-promises.js")].map(linesOf),
    );
    expect(plain).to.deep.equal([
      "unhandled ignored",
      "unhandled ignored, twice removed",
      "unhandled of a subclass",
      "awaited",
      "unhandled handled too late",
      "handled late",
      "first",
      "second",
      "third",
      "fourth",
    ]);
    expect(woven).to.deep.equal(plain);
  });
});

describe("errors at woven calls and constructions", () => {
  it("have the message and stack that they have unwoven", async () => {
    const pointcut = EVERY_CALL.replace(`${EVERY_EXECUTION} || `, "");
    const files = programs("errors.js");
    const advised = project({
      ...files,
      "aspect.js": aspect(pointcut, "around: (call) => call.proceed()"),
    });
    const opened = project({ ...files, "aop.config.json": { open: [pointcut] } });
    const runs = [advised.node("errors.js"), advised.app("errors.js"), opened.app("errors.js")];
    const [plain, ...woven] = await Promise.all(runs.map(linesOf));
    expect(plain.join("\n"))
      .to.include("Caused by: Error: disk full")
      .and.include("os.missing is not a function");
    for (const lines of woven) expect(lines).to.deep.equal(plain);
  });
});

describe("a function that is given to captureStackTrace", () => {
  it("hides its Around advice along with itself", async () => {
    const files = {
      ...programs("errors.js"),
      "aspect.js": aspect(
        "execution(entry(*)) || execution(checks->*(*))",
        "around: (call) => call.proceed()",
      ),
    };
    const lines = await linesOf(project(files).app("errors.js"));
    expect(lines.slice(0, 2)).to.deep.equal(["main", "main"]);
  });
});

describe("an object with an advised field", () => {
  itWoven(
    {
      "can be printed by a failing deep-equal, even in a cycle": async ({ assert }) => {
        const { expect } = await import("chai");
        class Point {
          x = 1;
        }
        class Points extends Map {
          x = 1;
        }
        const point = new Point();
        assert.throws(() => expect(point).to.deep.equal({}), /Point\{ x: 1 \}/);
        point.x = point;
        for (const value of [point, new Points(), Object.create(Point.prototype)]) {
          assert.throws(() => expect(value).to.equal(null), { name: "AssertionError" });
        }
      },
    },
    { open: ["access(Point*->x)"], packages: ["chai"] },
  );
});

describe("code that an earlier Weft wove", () => {
  it("is refused with the remedy", async () => {
    const app = project({ "shop.cjs": program("first-format.txt") });
    const { stderr } = await app.app("shop.cjs");
    expect(stderr).to.match(
      /shop\.cjs: this code was woven by another version of Weft.*Weave its source again/,
    );
  });
});
