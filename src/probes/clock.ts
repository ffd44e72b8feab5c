/** Time, taken before the application or its tests can fake it. */
import { performance } from "node:perf_hooks";
import * as timers from "node:timers";

const { now: dateNow } = Date;
const { setInterval, clearInterval } = timers;

/** Milliseconds since the thread started. */
export const now = performance.now.bind(performance);

export const toMicroseconds = (ms: number): number => Math.round(ms * 1000) / 1000;

const TOLERANCE_MS = 20;
let { timeOrigin } = performance;

/** In a process that has run for long, the time of day may have been set since it started. */
export function followTimeOfDay(): void {
  const origin = dateNow() - now();
  if (Math.abs(origin - timeOrigin) > TOLERANCE_MS) timeOrigin = origin;
}

/** A reading of `now` as milliseconds since 1970. */
export const timeOf = (reading: number): number => toMicroseconds(timeOrigin + reading);

/** Repeats `task` without keeping the process alive, and returns a function that ends that. */
export function every(ms: number, task: () => void): () => void {
  const timer = setInterval(task, ms).unref();
  return () => clearInterval(timer);
}
