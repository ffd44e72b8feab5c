import { expect } from "chai";
import { integrationProject, tsc } from "../support/integration.js";
import { linesOf } from "../support/project.js";
import { itWoven } from "../support/woven.js";

const PACKAGES = ["@opentelemetry/api", "@opentelemetry/sdk-trace-node"];

const SDK = `
  import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
  const exporter = new InMemorySpanExporter();
  export const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  provider.register();

  /** The spans that have ended since the last call, each with the names of its ancestors and itself. */
  export function finished() {
    const spans = exporter.getFinishedSpans();
    exporter.reset();
    const pathOf = (span) => {
      const parent = spans.find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
      return parent ? pathOf(parent) + " > " + span.name : span.name;
    };
    return spans.map((span) => Object.assign(span, { path: pathOf(span) }));
  }
`;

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
    { make: integrationProject, packages: PACKAGES, files: { "sdk.js": SDK } },
  );
});

describe("the types of the ready advice", () => {
  it("take a real tracer, Keyv and logger, and refuse mistakes", async () => {
    const app = integrationProject(
      {
        "tsconfig.json": {
          compilerOptions: {
            module: "nodenext",
            strict: true,
            noEmit: true,
            skipLibCheck: true,
            types: ["node"],
          },
        },
        "use.ts": `
        import * as api from "@opentelemetry/api";
        import Keyv from "keyv";
        import { pino } from "pino";
        import { advise, type FieldAccess } from "weft-aop";
        import { authorize, cache, log, retry, trace, transactional } from "weft-aop/aspects";
        advise("a()", trace({ tracer: api.trace.getTracer("app"), name: (call) => call.getMethod().name }));
        advise("a()", cache({ store: new Keyv(), receiver: (self) => self.id, key: (call) => call.getArgument("id") }));
        advise("a()", log({ logger: pino(), level: "debug" }));
        advise("a()", log({ logger: console }));
        advise("a()", retry({ when: (error) => error.code === "EBUSY" }));
        advise("a()", authorize({ allow: (access: FieldAccess) => access.getAccessType() === "read" }));
        const id: number | undefined = transactional({ begin: async () => ({ id: 1 }), commit: (tx) => tx.id, rollback() {} }).current()?.id;
        // @ts-expect-error
        cache({ ttl: "1m" });
        // @ts-expect-error
        log({ logger: pino(), level: "loud" });
        // @ts-expect-error
        authorize({ allow: () => "yes" });
      `,
      },
      { packages: [...PACKAGES, "keyv", "pino", "@types/node"] },
    );
    expect((await tsc(app)).stdout).to.equal("");
    expect(
      await linesOf(app.node(["-p", 'Object.keys(require("weft-aop/aspects")).sort().join()'])),
    ).to.deep.equal(["AccessDeniedError,authorize,cache,log,retry,trace,transactional"]);
  });
});
