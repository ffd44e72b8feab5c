// What the cases of the ready advice share: functions to advise, and a database that keeps a diary.
import { setImmediate as tick } from "node:timers/promises";

export async function outer(work) {
  return work();
}

export async function inner(work) {
  return work();
}

export function now(work) {
  return work();
}

/** Options for `transactional`. Handles are numbered from 1, and `said` gives what has happened. */
export function diary(changes) {
  const lines = [];
  const say = (line) => void lines.push(line);
  let handles = 0;
  const options = {
    concurrent: true,
    begin: async () => (say(`begin ${++handles}`), handles),
    commit: async (handle) => say(`commit ${handle}`),
    rollback: async (handle) => say(`rollback ${handle}`),
    async savepoint(work, handle) {
      say("savepoint");
      try {
        await work(handle);
        say("kept");
      } catch (error) {
        say("undone");
        throw error;
      }
    },
    ...changes,
  };
  return { options, say, said: () => lines.splice(0).join(", ") };
}

/** A promise that the test resolves, with `open`. */
export function gate() {
  let open;
  const passed = new Promise((resolve) => (open = resolve));
  return { passed, open };
}

export function fail(message = "failed") {
  throw new Error(message);
}

/** The messages of the process warnings that `work` causes. */
export async function warningsOf(work) {
  const { emitWarning } = process;
  const warnings = [];
  process.emitWarning = (message) => warnings.push(message);
  try {
    await work();
    await tick();
  } finally {
    process.emitWarning = emitWarning;
  }
  return warnings;
}
