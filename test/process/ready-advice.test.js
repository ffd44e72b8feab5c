import { expectRefusal, project } from "../support/project.js";
import { itWoven } from "../support/woven.js";

describe("ready advice", () => {
  itWoven(
    {
      "refuses bad options by name": ({
        assert,
        authorize,
        cache,
        log,
        retry,
        trace,
        transactional,
      }) => {
        const step = () => {};
        assert.throws(() => cache(60), /cache\(\) takes an object of options \(ttl, .*but got 60/);
        assert.throws(() => cache({ tll: 1 }), /no option "tll". It takes ttl/);
        for (const ttl of [0, -1, NaN, "1m"])
          assert.throws(() => cache({ ttl }), /"ttl" must be a number of milliseconds/);
        assert.throws(() => cache({ max: 1.5 }), /"max" must be a whole number/);
        assert.throws(
          () => cache({ store: "redis" }),
          /"store" must be an object with get\(\) and set\(\)/,
        );
        assert.throws(() => cache({ store: new Map(), max: 1 }), /bounds memory only/);
        assert.throws(() => retry({ attempts: 0 }), /"attempts"/);
        assert.throws(() => retry({ delay: Infinity }), /"delay"/);
        assert.throws(() => authorize({}), /"allow" must be a function, but is undefined/);
        assert.throws(() => authorize(step), /takes an object/);
        assert.throws(
          () => transactional({ begin: step, commit: step }),
          /"rollback" must be a function/,
        );
        assert.throws(() => log(null), /takes an object/);
        assert.throws(() => log({ logger: { info: step } }), /info\(\) and error\(\)/);
        assert.throws(() => log({ level: "loud" }), /no such method/);
        assert.throws(() => log({ redact: ["user.password"] }), /without dots/);
        assert.throws(() => trace({ tracer: {} }), /startActiveSpan/);
        assert.throws(() => retry({ order: "1" }), /"order" must be a number/);
      },

      "passes order on": ({ assert, authorize, cache, log, retry, trace, transactional }) => {
        const step = () => {};
        const order = 7;
        const made = [
          authorize({ allow: step, order }),
          cache({ order }),
          log({ order }),
          retry({ order }),
          trace({ tracer: { startActiveSpan: step }, order }),
          transactional({ begin: step, commit: step, rollback: step, order }),
        ];
        assert.deepEqual(
          made.map((advice) => advice.order),
          [7, 7, 7, 7, 7, 7],
        );
      },

      "refuses generators and thenables where it could do nothing": async ({
        assert,
        advise,
        unadvise,
        cache,
        retry,
        transactional,
      }) => {
        const step = () => {};
        class Lazy {
          *rows() {
            yield 1;
          }
          async *stream() {
            yield 1;
          }
          query() {
            return { then: () => assert.fail("then was called") };
          }
        }
        const lazy = new Lazy();
        for (const advice of [
          cache(),
          retry(),
          transactional({ begin: step, commit: step, rollback: step }),
        ]) {
          advise("execution(Lazy->*(*))", advice);
          assert.throws(() => lazy.rows(), /a generator runs after/);
          await assert.rejects(async () => lazy.stream().next(), /a generator runs after/);
          assert.throws(
            () => lazy.query(),
            /a thenable that is not a native promise at execution\(Lazy->query\)/,
          );
          unadvise();
        }
        advise("execution(Lazy->stream(*))", cache({ store: new Map(), receiver: () => "any" }));
        await assert.rejects(lazy.stream().next(), /a generator runs after/);
      },

      "authorize lets only true through": ({ assert, advise, authorize, AccessDeniedError }) => {
        let runs = 0;
        const open = (verdict) => (runs++, verdict);
        advise("execution(open(*))", authorize({ allow: (call) => call.getArgument("verdict") }));
        for (const verdict of [false, undefined, null])
          assert.throws(() => open(verdict), AccessDeniedError);
        assert.throws(() => open(false), {
          statusCode: 403,
          code: "ERR_ACCESS_DENIED",
          message: "Access to open is denied",
        });
        for (const verdict of [[], "no", 1])
          assert.throws(() => open(verdict), /must give true or false/);
        assert.equal(runs, 0);
        assert.equal(open(true), true);
      },

      "authorize awaits a check, or fails without running the call": async ({
        assert,
        advise,
        authorize,
      }) => {
        let runs = 0;
        class Vault {
          async later(verdict) {
            runs++;
            return verdict;
          }
          now() {
            runs++;
          }
          promised() {
            return Promise.resolve(runs++);
          }
          async *stream() {
            yield runs++;
          }
        }
        const allow = (call) => ({ then: (resolve) => resolve(call.getArguments()[0]) });
        advise("execution(Vault->*(*))", authorize({ allow, error: () => new RangeError("no") }));
        const vault = new Vault();
        await assert.rejects(vault.later(false), RangeError);
        for (const method of ["now", "promised", "stream"]) {
          for (const verdict of [true, false])
            assert.throws(() => vault[method](verdict), /authorize .* returned a promise/);
        }
        assert.equal(runs, 0);
        assert.equal(await vault.later(true), true);
      },

      "authorize runs outside a cache of the same order, and guards fields": ({
        assert,
        advise,
        authorize,
        cache,
      }) => {
        let isAllowed = true;
        class Safe {
          code = 1;
          read() {
            return 2;
          }
        }
        advise("execution(Safe->read(*))", cache());
        advise(
          "execution(Safe->read(*)) || get(Safe->code)",
          authorize({ allow: () => isAllowed }),
        );
        const safe = new Safe();
        assert.equal(safe.read() + safe.code, 3);
        isAllowed = false;
        assert.throws(() => safe.read(), /Safe.read is denied/);
        assert.throws(() => safe.code, /Safe.code is denied/);
      },

      "retry keeps a synchronous function synchronous, and throws the last error": ({
        assert,
        advise,
        retry,
      }) => {
        let runs = 0;
        function flaky(failures) {
          if (++runs <= failures) throw new Error(`failure ${runs}`);
          return runs;
        }
        advise("execution(flaky(*))", retry());
        assert.equal(flaky(2), 3);
        runs = 0;
        assert.throws(() => flaky(9), /failure 3/);
      },

      "retry backs off": async ({ assert, advise, retry }) => {
        const waits = [];
        const { setTimeout } = globalThis;
        const { wait } = Atomics;
        async function down() {
          throw new Error("down");
        }
        function promised() {
          return Promise.reject(new Error("down"));
        }
        function blocked() {
          throw new Error("down");
        }
        async function spread() {
          throw new Error("down");
        }
        advise(
          "execution(down|blocked(*))",
          retry({ attempts: 5, delay: 10, factor: 3, maxDelay: 100 }),
        );
        advise("execution(promised(*))", retry());
        advise("execution(spread(*))", retry({ attempts: 20, factor: 1, jitter: true }));
        globalThis.setTimeout = (resume, ms) => (waits.push(ms), resume());
        Atomics.wait = (...args) => waits.push(args[3]);
        try {
          await assert.rejects(down(), /down/);
          assert.deepEqual(waits.splice(0), [10, 30, 90, 100]);
          assert.throws(blocked, /down/);
          assert.deepEqual(waits.splice(0), [10, 30, 90, 100]);
          await assert.rejects(promised(), /down/);
          assert.deepEqual(waits.splice(0), [100, 200]);
          await assert.rejects(spread(), /down/);
          assert.ok(waits.every((ms) => ms >= 50 && ms <= 100) && new Set(waits).size > 1);
        } finally {
          globalThis.setTimeout = setTimeout;
          Atomics.wait = wait;
        }
      },

      "retry asks when, and awaits a thenable under async: true": async ({
        assert,
        advise,
        retry,
      }) => {
        const asked = [];
        let runs = 0;
        async function send() {
          throw ++runs;
        }
        function sendNow() {
          throw new Error("down");
        }
        function query() {
          return {
            then: (resolve, reject) => (++runs < 4 ? reject(new Error("down")) : resolve("rows")),
          };
        }
        advise(
          "execution(send|sendNow(*))",
          retry({
            attempts: 9,
            delay: 0,
            when: async (error, attempt) => asked.push([error, attempt]) < 2,
          }),
        );
        advise("execution(query(*))", retry({ delay: 0, async: true }));
        await assert.rejects(send(), (error) => error === 2);
        assert.deepEqual(asked, [
          [1, 1],
          [2, 2],
        ]);
        assert.throws(
          sendNow,
          (error) =>
            /cannot wait for the promise from "when"/.test(error.message) &&
            error.cause.message === "down",
        );
        assert.equal(await query(), "rows");
      },

      "log writes the arguments as they were, and the result or error": async ({
        assert,
        advise,
        log,
        tick,
      }) => {
        const entries = [];
        const failure = new Error("empty");
        const writer =
          (level) =>
          ({ ms, ...fields }, message) =>
            entries.push([level, message, fields, typeof ms]);
        class Cart {
          take(items) {
            return items.pop();
          }
          async pay(amount) {
            await tick();
            if (!amount) throw failure;
            return amount;
          }
        }
        advise(
          "execution(Cart->*(*))",
          log({ logger: { debug: writer("debug"), error: writer("error") }, level: "debug" }),
        );
        const cart = new Cart();
        assert.equal(cart.take([1, 2]), 2);
        await Promise.allSettled([cart.pay(5), cart.pay(0)]);
        assert.deepEqual(entries, [
          [
            "debug",
            "Cart.take returned",
            { joinPoint: "execution(Cart->take)", args: [[1, 2]], result: 2 },
            "number",
          ],
          [
            "debug",
            "Cart.pay returned",
            { joinPoint: "execution(Cart->pay)", args: [5], result: 5 },
            "number",
          ],
          [
            "error",
            "Cart.pay failed",
            { joinPoint: "execution(Cart->pay)", args: [0], err: failure },
            "number",
          ],
        ]);
      },

      "log redacts parameters, positions, properties and fields, and changes nothing": ({
        assert,
        advise,
        log,
      }) => {
        const entries = [];
        const logger = {
          info: ({ args, result }) => entries.push([args, result]),
          error: assert.fail,
        };
        const hidden = "[Redacted]";
        class User {
          password = "secret";
          logIn(name, password, pin, more, ...tokens) {
            return { password, count: tokens.length };
          }
        }
        const user = new User();
        const more = {
          list: [{ PASSWORD: "secret" }],
          map: new Map([["password", "secret"]]),
          user: { toJSON: () => ({ password: "secret" }) },
        };
        more.self = more;
        advise(
          "execution(User->logIn(*)) || set(User->password)",
          log({ logger, redact: ["password", "tokens", 2] }),
        );
        assert.deepEqual(user.logIn("ada", "secret", "secret", more, "secret", "secret"), {
          password: "secret",
          count: 2,
        });
        user.password = "secret";
        const copy = {
          list: [{ PASSWORD: hidden }],
          map: { password: hidden },
          user: { password: hidden },
          self: "[Circular]",
        };
        assert.deepEqual(entries, [
          [["ada", hidden, hidden, copy, hidden, hidden], { password: hidden, count: 2 }],
          [[hidden], hidden],
        ]);
        assert.equal(more.list[0].PASSWORD, "secret");
      },

      "log gives nested calls their own arguments, and copies a key named __proto__ as data": ({
        assert,
        advise,
        log,
      }) => {
        const entries = [];
        const nest = (depth) =>
          depth > 0 ? nest(depth - 1) : JSON.parse('{ "__proto__": { "token": 1 } }');
        advise(
          "execution(nest(*))",
          log({
            logger: {
              info: ({ args, result }) => entries.push(JSON.stringify([args, result])),
              error: assert.fail,
            },
            redact: ["token"],
          }),
        );
        nest(2);
        assert.deepEqual(
          entries,
          [0, 1, 2].map((depth) => `[[${depth}],{"__proto__":{"token":"[Redacted]"}}]`),
        );
      },

      "log redacts an array pattern that has a secret name": ({ assert, advise, log }) => {
        const entries = [];
        const signIn = ([user, password]) => user === password;
        advise(
          "execution(signIn(*))",
          log({
            logger: { info: ({ args }) => entries.push(args), error: assert.fail },
            redact: ["password"],
          }),
        );
        signIn(["ada", "secret"]);
        assert.deepEqual(entries, [["[Redacted]"]]);
      },

      "log leaves special promises, thenables and generators alone": async ({
        assert,
        advise,
        log,
      }) => {
        const entries = [];
        const promise = Object.assign(Promise.resolve(1), { cancel() {} });
        const thenable = { then: assert.fail };
        const echo = (value) => value;
        async function* stream() {
          yield 1;
        }
        advise(
          "execution(echo|stream(*))",
          log({
            logger: { info: (fields) => entries.push("result" in fields), error: assert.fail },
            result: false,
          }),
        );
        assert.equal(echo(promise), promise);
        assert.equal(echo(thenable), thenable);
        assert.deepEqual(await stream().next(), { value: 1, done: false });
        assert.deepEqual(entries, [false, false, false]);
      },

      "log survives a logger that is advised or fails": ({ assert, advise, log }) => {
        const warnings = [];
        const { emitWarning } = process;
        class Noisy {
          info() {
            throw new Error("disk full");
          }
          error() {}
          work() {
            return 1;
          }
        }
        advise("execution(Noisy->*(*))", log({ logger: new Noisy() }));
        process.emitWarning = (message) => warnings.push(message);
        assert.equal(new Noisy().work(), 1);
        process.emitWarning = emitWarning;
        assert.deepEqual(warnings, ["log() could not log execution(Noisy->work): disk full"]);
      },

      "cache tells unlike arguments apart, and finds like ones": ({ assert, advise, cache }) => {
        let runs = 0;
        class Opaque {}
        const unique = [new Opaque(), new Opaque(), () => {}, () => {}, Symbol("a"), Symbol("a")];
        const cycle = () => ((node) => Object.assign(node, { node }))({});
        const lists = () => [
          [],
          [undefined],
          [null],
          [1],
          ["1"],
          [1n],
          [0],
          [-0],
          [NaN],
          [true],
          ["true"],
          ["a", "b"],
          ["a,b"],
          ['a","b'],
          [["a", "b"]],
          [[]],
          [{}],
          [{ a: 1 }],
          [{ a: "1" }],
          [{ a: undefined }],
          [{ a: 1, b: 2 }],
          [{ b: 2, a: 1 }],
          [new Date(0)],
          [new Date(1)],
          [new Date(0).toJSON()],
          [new Map([[1, 2]])],
          [new Map([[1, 3]])],
          [new Set([1])],
          [/a/],
          [/a/g],
          [Buffer.from("a")],
          [Buffer.from("b")],
          [new Int8Array([97])],
          [Symbol.for("a")],
          [cycle()],
          ...unique.map((value) => [value]),
        ];
        const count = () => runs++;
        advise("execution(count(*))", cache());
        for (let round = 0; round < 2; round++)
          assert.deepEqual(
            lists().map((args) => count(...args)),
            lists().map((_, i) => i),
          );
      },

      "cache tells receivers and methods apart, unless told otherwise": ({
        assert,
        advise,
        cache,
      }) => {
        let runs = 0;
        class Shop {
          a() {
            return runs++;
          }
          b() {
            return runs++;
          }
          shared() {
            return runs++;
          }
        }
        advise("execution(Shop->a|b(*))", cache());
        advise(
          "execution(Shop->shared(*))",
          cache({ receiver: () => "any", key: (call) => call.getArguments()[0]?.id }),
        );
        const one = new Shop();
        const two = new Shop();
        assert.deepEqual(
          [one.a(), two.a(), one.b(), one.a(), two.a(), one.a.call({}), one.a.call({})],
          [0, 1, 2, 0, 1, 3, 4],
        );
        assert.deepEqual(
          [one.shared({ id: 1, x: 1 }), two.shared({ id: 1, x: 2 }), one.shared({ id: 2 })],
          [5, 5, 6],
        );
        assert.throws(() => one.shared({}), /"key" must return a value, but gave undefined/);
      },

      "cache drops the least recently used, and what has expired": ({ assert, advise, cache }) => {
        const runs = [];
        const { now } = Date;
        let time = 0;
        const load = (id) => void runs.push(id);
        advise("execution(load(*))", cache({ max: 2, ttl: 100 }));
        Date.now = () => time;
        for (const id of "abacab") load(id);
        for (time of [99, 100, 199]) load("b");
        Date.now = now;
        assert.equal(runs.join(""), "abcbb");
      },

      "cache shares concurrent calls, and keeps no failure": async ({
        assert,
        advise,
        cache,
        tick,
      }) => {
        let runs = 0;
        const outcome = () => (++runs === 1 ? assert.fail("first") : runs);
        async function declared() {
          await tick();
          return outcome();
        }
        function promised() {
          return tick().then(outcome);
        }
        function immediate() {
          return outcome();
        }
        advise("execution(declared|promised|immediate(*))", cache());
        for (const load of [declared, promised]) {
          runs = 0;
          assert.deepEqual(
            (await Promise.allSettled([load(), load()])).map(({ status }) => status),
            ["rejected", "rejected"],
          );
          assert.deepEqual(await Promise.all([load(), load()]), [2, 2]);
          assert.equal(await load().then(String), "2");
        }
        runs = 0;
        assert.throws(immediate, /first/);
        assert.deepEqual([immediate(), immediate()], [2, 2]);
      },

      "cache forgets on clear, even a call that is under way": async ({
        assert,
        advise,
        cache,
      }) => {
        let runs = 0;
        async function version() {
          return ++runs;
        }
        const versions = advise("execution(version(*))", cache());
        const stale = version();
        versions.clear();
        assert.deepEqual([await stale, await version(), await version()], [1, 2, 2]);
        versions.clear();
        assert.equal(await version(), 3);
      },

      "cache refuses what has to run every time": ({ assert, advise, cache }) => {
        class Safe {
          code = 1;
        }
        class Built {
          constructor() {
            this.isBuilt = true;
          }
        }
        advise("set(Safe->code) || execution(Built->constructor(*))", cache());
        assert.throws(() => (new Safe().code = 2), /has to run every time/);
        assert.throws(() => new Built(), /has to run every time/);
      },

      "cache with a store refuses synchronous functions and keys that are local to the process":
        async ({ assert, advise, cache }) => {
          const store = new Map();
          let runs = 0;
          class Prices {
            static async all() {
              return ++runs;
            }
            async one() {
              return ++runs;
            }
            now() {
              return ++runs;
            }
          }
          function promised() {
            return Promise.resolve(++runs);
          }
          advise("execution(Prices.*(*))", cache({ store }));
          advise("execution(promised(*))", cache({ store, async: true }));
          assert.throws(
            () => new Prices().now(),
            /cannot wait for its store at execution\(Prices->now\)/,
          );
          await assert.rejects(new Prices().one(), /Pass receiver/);
          await assert.rejects(Prices.all(new Prices()), /an instance of Prices in a shared key/);
          assert.deepEqual(
            [
              await Prices.all(1),
              await Prices.all("1"),
              await Prices.all(1),
              await promised(),
              await promised(),
            ],
            [1, 2, 1, 3, 3],
          );
        },

      "cache runs the call when its store fails": async ({ assert, advise, cache }) => {
        const errors = [];
        const store = { get: () => Promise.reject("get"), set: () => Promise.reject("set") };
        async function answer() {
          return 42;
        }
        advise("execution(answer(*))", cache({ store, onError: (error) => errors.push(error) }));
        assert.equal(await answer(), 42);
        assert.deepEqual(errors, ["get", "set"]);
      },
    },
    { open: ["execution(*(*)) || execution(*.*(*)) || access(Safe|User->*)"] },
  );

  it("leaves an unhandled rejection unhandled", async () => {
    const step = "() => {}";
    const tracer =
      "{ startActiveSpan: (name, options, work) => work({ end() {}, setStatus() {}, recordException() {} }) }";
    await expectRefusal(
      project({
        "aspect.js": `
        import { advise } from "weft-aop";
        import { cache, log, retry, trace, transactional } from "weft-aop/aspects";
        const all = [cache(), log(), retry({ delay: 0 }), trace({ tracer: ${tracer} }), transactional({ begin: ${step}, commit: ${step}, rollback: ${step} })];
        for (const advice of all) advise("execution(forgotten(*))", advice);
      `,
        "app.js":
          "function forgotten() { return Promise.reject(new Error('nobody listens')); }\nforgotten();",
      }).app(["--stack-trace-limit=1", "app.js"]),
      "nobody listens",
    );
  });

  it("says what trace needs", async () => {
    const files = {
      "aspect.cjs":
        'require("weft-aop").advise("execution(f(*))", require("weft-aop/aspects").trace());',
      "app.js": "",
    };
    await expectRefusal(
      project(files).app(),
      "aspect.cjs",
      "trace() needs the package @opentelemetry/api",
    );
  });
});
