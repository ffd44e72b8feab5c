import { expect } from "chai";
import { tsc } from "../../support/integration.js";
import { itWoven } from "../../support/woven.js";
import { databaseProject, read } from "./support.js";

const PACKAGES = [
  "@opentelemetry/api",
  "@opentelemetry/sdk-metrics",
  "cockatiel",
  "pino",
  "winston",
];

describe("ready advice with the libraries that it is documented with", () => {
  itWoven(
    {
      "log gives winston and pino its message as text, and its fields": async ({
        assert,
        advise,
        unadvise,
        log,
        tick,
      }) => {
        const { Writable } = await import("node:stream");
        const { default: winston } = await import("winston");
        const { pino } = await import("pino");
        const lines = [];
        const stream = new Writable({
          write: (line, _, done) => (lines.push(JSON.parse(line)), done()),
        });
        const parent = winston.createLogger({
          transports: [new winston.transports.Stream({ stream })],
        });
        const routes = { "GET /%d%s": (id) => id || assert.fail("no id") };
        for (const logger of [parent, parent.child({}), pino({ messageKey: "message" }, stream)]) {
          advise("execution(routes->*(*))", log({ logger }));
          routes["GET /%d%s"](7);
          assert.throws(() => routes["GET /%d%s"](0));
          await tick();
          assert.deepEqual(
            lines
              .splice(0)
              .map(({ message, args, result, err }) => [message, args, result ?? err.message]),
            [
              ["routes.GET /%d%s returned", [7], 7],
              ["routes.GET /%d%s failed", [0], "no id"],
            ],
          );
          unadvise();
        }
      },

      "metrics records by join point and outcome, for a provider that is registered later": async ({
        assert,
        advise,
        metrics,
      }) => {
        const api = await import("@opentelemetry/api");
        const { MeterProvider, MetricReader } = await import("@opentelemetry/sdk-metrics");
        class Reader extends MetricReader {}
        class Till {
          total() {}
          async pay(amount) {
            if (!amount) throw new RangeError("nothing to pay");
          }
        }
        advise(
          "execution(Till->*(*))",
          metrics({ buckets: [1000], attributes: () => ({ team: "till" }) }),
        );
        const till = new Till();
        till.total();
        const reader = new Reader();
        api.metrics.setGlobalMeterProvider(new MeterProvider({ readers: [reader] }));
        assert.equal(till.total(), undefined);
        await Promise.allSettled([till.pay(1), till.pay(2), till.pay(0)]);

        const { resourceMetrics } = await reader.collect();
        const [{ descriptor, dataPoints }] = resourceMetrics.scopeMetrics[0].metrics;
        assert.deepEqual([descriptor.name, descriptor.unit], ["weft.call.duration", "s"]);
        assert.deepEqual(
          dataPoints.map(({ attributes, value }) => [
            Object.values(attributes).join(" "),
            value.buckets.counts,
          ]),
          [
            ["Till.total app.js till returned", [1, 0]],
            ["Till.pay app.js till returned", [2, 0]],
            ["Till.pay app.js till failed RangeError", [1, 0]],
          ],
        );
      },

      "policy runs cockatiel's breaker and time-out": async ({ assert, advise, policy }) => {
        const { circuitBreaker, ConsecutiveBreaker, handleAll, timeout, TimeoutStrategy } =
          await import("cockatiel");
        let runs = 0;
        let given;
        const down = async () => assert.fail(`run ${++runs}`);
        const hang = async (url, signal) => ((given = signal), new Promise(() => {}));
        const plain = () => {};
        const breaker = circuitBreaker(handleAll, {
          halfOpenAfter: 600_000,
          breaker: new ConsecutiveBreaker(2),
        });
        advise("execution(down|plain(*))", policy(breaker));
        const args = (call, { signal }) => [call.getArgument("url"), signal];
        advise("execution(hang(*))", policy(timeout(1, TimeoutStrategy.Aggressive), { args }));

        for (const expected of [/run 1/, /run 2/, /breaker is open/])
          await assert.rejects(down(), expected);
        await assert.rejects(hang("a"), { isTaskCancelledError: true });
        assert.equal(given.aborted, true);
        assert.throws(plain, /cannot wait for its policy/);
        assert.throws(() => policy({}), /takes an object with execute\(\)/);
      },

      "policy keeps a call that waited in a bulkhead in its own transaction": async ({
        assert,
        advise,
        policy,
        transactional,
        tick,
      }) => {
        const { bulkhead } = await import("cockatiel");
        const run = (work, call) => work(call.getArgument("id"));
        const tx = advise("execution(request(*))", transactional({ concurrent: true, run }));
        advise("execution(limited(*))", policy(bulkhead(1, 10)));
        const limited = async () => tick().then(tx.current);
        const request = async (id) => [id, await limited()].join();
        assert.deepEqual(await Promise.all([1, 2, 3].map(request)), ["1,1", "2,2", "3,3"]);
      },
    },
    { make: databaseProject, packages: PACKAGES },
  );

  it("has types that take them, and refuse mistakes", async () => {
    const compilerOptions = {
      module: "nodenext",
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      types: ["node"],
    };
    const files = { "tsconfig.json": { compilerOptions }, "use.ts": read("programs/types.ts") };
    const app = databaseProject(files, { packages: [...PACKAGES, "keyv", "knex", "@types/node"] });
    expect((await tsc(app)).stdout).to.equal("");
  });
});
