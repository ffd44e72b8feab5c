import { itWoven } from "../../support/woven.js";
import { databaseProject, read } from "./support.js";

const PACKAGES = ["@opentelemetry/api", "@opentelemetry/sdk-trace-node"];

describe("trace with the OpenTelemetry SDK", () => {
  itWoven(
    {
      "uses a provider that is registered later, and stays synchronous": async ({
        assert,
        advise,
        trace,
      }) => {
        class Till {
          total() {
            return this.tax() + 1;
          }
          tax() {
            return 1;
          }
        }
        advise("execution(Till->*(*))", trace());
        assert.equal(new Till().total(), 2);
        const { finished } = await import("./sdk.js");
        assert.equal(new Till().total(), 2);
        const spans = finished();
        assert.deepEqual(
          spans.map(({ path }) => path),
          ["Till.total > Till.tax", "Till.total"],
        );
        assert.equal(spans[0].attributes["code.file.path"], "app.js");
        assert.equal(spans[0].instrumentationScope.name, "weft-aop");
      },

      "gives concurrent calls their own parents, among spans made by hand": async ({
        assert,
        advise,
        trace,
        tick,
      }) => {
        const { finished, provider } = await import("./sdk.js");
        const tracer = provider.getTracer("app");
        const query = (id) => tick().then(() => tracer.startSpan(`sql ${id}`).end());
        async function order(id) {
          await tick();
          await query(id);
        }
        advise(
          "execution(order|query(*))",
          trace({ name: (call) => `${call.getFunction().name} ${call.getArgument("id")}` }),
        );
        await Promise.all(
          [1, 2].map((id) =>
            tracer.startActiveSpan(`request ${id}`, (span) => order(id).then(() => span.end())),
          ),
        );
        const paths = finished().map(({ path }) => path);
        for (const id of [1, 2]) {
          const names = ["request", "order", "query", "sql"].map((name) => `${name} ${id}`);
          assert.deepEqual(
            paths.filter((path) => path.includes(id)),
            [4, 3, 2, 1].map((depth) => names.slice(0, depth).join(" > ")),
          );
        }
      },

      "records failures, and passes them on": async ({ assert, advise, trace }) => {
        const { finished, provider } = await import("./sdk.js");
        function now() {
          throw "text";
        }
        async function later() {
          throw new RangeError("late");
        }
        advise(
          "execution(now|later(*))",
          trace({ tracer: provider.getTracer("own"), attributes: () => ({ team: "till" }) }),
        );
        assert.throws(now, (error) => error === "text");
        await assert.rejects(later(), RangeError);
        assert.deepEqual(
          finished().map(({ status, events, attributes, instrumentationScope }) => [
            status,
            events[0].name,
            attributes.team,
            instrumentationScope.name,
          ]),
          [
            [{ code: 2, message: "text" }, "exception", "till", "own"],
            [{ code: 2, message: "late" }, "exception", "till", "own"],
          ],
        );
      },

      "sets error.type, and keeps the message of what only looks like an error": async ({
        assert,
        advise,
        trace,
      }) => {
        const { finished } = await import("./sdk.js");
        class SoldOut extends Error {}
        function fail(error) {
          throw error;
        }
        advise("execution(fail(*))", trace());
        for (const error of [new SoldOut("gin"), { code: "23505", message: "duplicate" }, null])
          assert.throws(() => fail(error));
        assert.deepEqual(
          finished().map(({ attributes, events }) => [
            attributes["error.type"],
            events[0].attributes["exception.message"],
          ]),
          [
            ["SoldOut", "gin"],
            ["23505", "duplicate"],
            ["_OTHER", "null"],
          ],
        );
      },

      "puts an iterator's steps under its span, and a callback under the caller's": async ({
        assert,
        advise,
        trace,
        tick,
      }) => {
        const { finished } = await import("./sdk.js");
        function step() {}
        async function* pages() {
          await tick();
          yield step();
        }
        const load = (callback) => void setImmediate(callback);
        async function request() {
          for await (const page of pages()) step(page);
          await new Promise((resolve) => load(() => resolve(step())));
        }
        advise("execution(step|pages|load|request(*))", trace({ follow: true }));
        await request();
        assert.deepEqual(
          finished().map(({ path }) => path),
          [
            "request > pages > step",
            "request > step",
            "request > pages",
            "request > load",
            "request > step",
            "request",
          ],
        );
      },

      "leaves special promises, thenables and generators alone": async ({
        assert,
        advise,
        trace,
      }) => {
        const { finished } = await import("./sdk.js");
        const promise = Object.assign(Promise.resolve(1), { cancel() {} });
        const thenable = { then: assert.fail };
        const echo = (value) => value;
        async function* stream() {
          yield 1;
        }
        advise("execution(echo|stream(*))", trace());
        assert.equal(echo(promise), promise);
        assert.equal(echo(thenable), thenable);
        assert.deepEqual(await stream().next(), { value: 1, done: false });
        assert.deepEqual(
          finished().map(({ path }) => path),
          ["echo", "stream", "echo"],
        );
      },
    },
    { make: databaseProject, packages: PACKAGES, files: { "sdk.js": read("programs/sdk.js") } },
  );
});
