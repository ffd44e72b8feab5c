/** A record for each call. */
import type { Call } from "../runtime/invocation";
import { callPreviews, placeOf } from "./call-previews";
import { now, timeOf, toMicroseconds } from "./clock";
import type { Collector } from "./collector";
import type { Outbox } from "./outbox";
import type { Preview } from "./records";
import { isWanted, type ProbeRequest } from "./request";

const USUAL_DEPTH = 3;

interface Frame {
  readonly call: Call;
  /** As they were before the call could change them. Missing if the reader was behind. */
  readonly args: Preview[] | undefined;
  readonly start: number;
}

export function watch(request: ProbeRequest, outbox: Outbox): Collector<Frame> {
  const previews = callPreviews(request, USUAL_DEPTH);
  return {
    enter(call) {
      const args = outbox.hasRoom() ? previews.args(call) : undefined;
      return { call, args, start: now() };
    },
    leave({ call, args, start }, hasFailed, outcome) {
      const ms = now() - start;
      if (!isWanted(request, ms, hasFailed)) return;
      if (!args) return outbox.noteLoss();
      const { joinPoint, file, line } = placeOf(call);
      outbox.offer({
        type: "call",
        joinPoint,
        file,
        line,
        args,
        result: hasFailed ? undefined : previews.result(call, outcome),
        error: hasFailed ? previews.error(outcome) : undefined,
        ms: toMicroseconds(ms),
        time: timeOf(start),
        pid: process.pid,
      });
    },
  };
}
