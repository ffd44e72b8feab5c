import type { Advice, Joinpoint, MethodInvocation } from "../index";
import { isThenable } from "../runtime/promises";
import { checkOptions, describe, FUNCTION, type Ordered } from "./options";
import { nameOf } from "./points";

/** What `authorize` takes. */
export interface AuthorizeOptions<Point extends Joinpoint = MethodInvocation> extends Ordered {
  /**
   * Only `true` lets the call through. It may be asynchronous if the advised function is `async`.
   */
  allow(point: Point): boolean | null | undefined | PromiseLike<boolean | null | undefined>;
  /** Makes the error for a refusal. The default is an `AccessDeniedError`. */
  error?(point: Point): unknown;
}

/** What `authorize` throws when it refuses a call, unless its `error` option makes another. */
export class AccessDeniedError extends Error {
  /** The name of the class, as a stack shows it. */
  override name = "AccessDeniedError";
  /** Identifies the error without `instanceof`, as Node's own codes do. */
  readonly code = "ERR_ACCESS_DENIED";
  /** Express and Fastify answer with this status. */
  readonly statusCode = 403;
}

/** Refuses a call unless `allow` says true. */
export function authorize<Point extends Joinpoint = MethodInvocation>(
  options: AuthorizeOptions<Point>,
): Advice<Point> {
  checkOptions("authorize", options, { allow: FUNCTION, error: FUNCTION }, ["allow"]);

  function enforce(point: Point, verdict: unknown): void {
    if (verdict === true) return;
    // An empty array or an uncalled function is truthy, and more likely a slip than a permission.
    if (verdict)
      throw new TypeError(
        `authorize(): "allow" must give true or false, but gave ${describe(verdict)} at ${point}.`,
      );
    throw options.error?.(point) ?? new AccessDeniedError(`Access to ${nameOf(point)} is denied`);
  }

  return {
    order: options.order,
    // As Before advice it gets Weft's guarantee: a promise is awaited, or the call fails without
    // running.
    before: function authorize(point) {
      const verdict = options.allow(point);
      return isThenable(verdict)
        ? Promise.resolve(verdict).then((settled) => enforce(point, settled))
        : enforce(point, verdict);
    },
  };
}
