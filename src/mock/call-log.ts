/** The calls that one member has had, and the checks on them. */
import { AssertionError } from "node:assert";
import { inspect, isDeepStrictEqual } from "node:util";

const CALLS_SHOWN = 20;
/** Comparing and printing arguments can read doubled fields, which is not the program's doing. */
let isVerifying = false;

function listOf(args: readonly unknown[]): string {
  return args
    .map((value) => inspect(value, { depth: 4, breakLength: Infinity, compact: true }))
    .join(", ");
}

function timesText(count: number): string {
  return count === 1 ? "once" : `${count} times`;
}

export class CallLog {
  private readonly calls: unknown[][] = [];

  /** `label` is such as `User.save`. */
  constructor(private readonly label: string) {}

  readonly record = (args: unknown[]): void => {
    if (!isVerifying) this.calls.push(args);
  };

  list(): unknown[][] {
    return this.calls.map((args) => args.slice());
  }

  /** A failure's stack starts where `verifier` was called. */
  verify(verifier: (...args: never[]) => void, times: number | "any", leading: unknown = []): void {
    if (!Array.isArray(leading))
      throw new TypeError(
        `${verifier.name}() takes the expected arguments as an array, but got ${listOf([leading])}.`,
      );
    isVerifying = true;
    try {
      const count = this.calls.filter((args) =>
        leading.every((value, i) => isDeepStrictEqual(args[i], value)),
      ).length;
      if (times === "any" ? count > 0 : count === times) return;
      throw new AssertionError({
        message: this.explain(times, leading, count),
        stackStartFn: verifier,
      });
    } finally {
      isVerifying = false;
    }
  }

  private explain(times: number | "any", leading: readonly unknown[], count: number): string {
    const { label, calls } = this;
    const withThem = leading.length > 0 ? ` with (${listOf(leading)})` : "";
    const often = times === "any" ? "" : ` ${timesText(times)}`;
    const wanted = times === 0 ? "never to be called" : `to be called${often}`;
    const expected = `Expected ${label} ${wanted}${withThem}`;
    if (calls.length === 0) return `${expected}, but it was never called.`;
    const seen = count === 0 ? "never called" : `called ${timesText(count)}`;
    return [
      `${expected}, but it was ${seen}${withThem && " that way"}. Calls seen:`,
      ...calls.slice(0, CALLS_SHOWN).map((args, i) => `  ${i + 1}. ${label}(${listOf(args)})`),
      ...(calls.length > CALLS_SHOWN ? [`  and ${calls.length - CALLS_SHOWN} more`] : []),
    ].join("\n");
  }
}

/**
 * The verifiers of a double. `take` removes the name, if there is one, from the start of a
 * verifier's arguments.
 */
export function verifiersOf(take: (given: unknown[]) => CallLog, restore: () => void): object {
  function verifyInvoked(...given: unknown[]): void {
    take(given).verify(verifyInvoked, "any", given[0]);
  }
  function verifyInvokedOnce(...given: unknown[]): void {
    take(given).verify(verifyInvokedOnce, 1, given[0]);
  }
  function verifyNeverInvoked(...given: unknown[]): void {
    take(given).verify(verifyNeverInvoked, 0, given[0]);
  }
  function verifyInvokedMultipleTimes(...given: unknown[]): void {
    const log = take(given);
    const [times, leading] = given;
    if (!Number.isInteger(times) || (times as number) < 0)
      throw new TypeError(
        `verifyInvokedMultipleTimes() takes a number of calls, but got ${listOf([times])}.`,
      );
    log.verify(verifyInvokedMultipleTimes, times as number, leading);
  }
  const getCallsForMethod = (...given: unknown[]): unknown[][] => take(given).list();
  return {
    verifyInvoked,
    verifyInvokedOnce,
    verifyInvokedMultipleTimes,
    verifyNeverInvoked,
    getCallsForMethod,
    restore,
    [Symbol.dispose]: restore,
  };
}
