// Compiled, never run: the ready advice takes the real libraries, and refuses mistakes.
import * as api from "@opentelemetry/api";
import { timeout, TimeoutStrategy } from "cockatiel";
import Keyv from "keyv";
import type { Knex } from "knex";
import { pino } from "pino";
import { advise, type FieldAccess } from "weft-aop";
import {
  authorize,
  cache,
  log,
  metrics,
  policy,
  retry,
  trace,
  transactional,
} from "weft-aop/aspects";
import winston from "winston";

advise("a()", trace({ tracer: api.trace.getTracer("app"), name: (call) => call.getMethod().name }));
advise("a()", metrics({ meter: api.metrics.getMeter("app"), follow: ["stream"] }));
advise("a()", log({ logger: pino(), level: "debug" }));
advise("a()", log({ logger: winston.createLogger() }));
advise("a()", log({ logger: console }));
advise("a()", retry({ when: (error) => error.code === "EBUSY" }));
advise("a()", authorize({ allow: (access: FieldAccess) => access.getAccessType() === "read" }));
advise(
  "a()",
  policy(timeout(1, TimeoutStrategy.Aggressive), { args: (_, { signal }) => [signal.aborted] }),
);

const prices = cache({
  store: new Keyv(),
  receiver: (self) => self.id,
  key: (call) => call.getArgument("id"),
});
advise("a()", prices);
advise("a()", prices.evicting({ tags: (call) => [call.getArgument("id")] }));

const steps = transactional({
  begin: async () => ({ id: 1 }),
  commit: (tx) => tx.id,
  rollback() {},
});
export const id: number | undefined = steps.current()?.id;

declare const knex: Knex;
const tx = transactional<Knex.Transaction>({ run: (work) => knex.transaction(work) });
advise("a()", tx.with({ propagation: "new" }));
export const db: Knex = tx.currentOr(knex);

// @ts-expect-error -- a number of milliseconds
cache({ ttl: "1m" });
// @ts-expect-error -- no method of the logger
log({ logger: pino(), level: "loud" });
// @ts-expect-error -- no boolean
authorize({ allow: () => "yes" });
// @ts-expect-error -- no propagation
tx.with({ propagation: "nested" });
