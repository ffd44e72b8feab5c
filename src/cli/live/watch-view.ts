/** A line for each call. */
import type { CallRecord } from "../../probes/records";
import { dim } from "../terminal";
import { callText, clockText, durationText, errorText, placeText, valueText } from "./text";
import { jsonLine, type View } from "./view";

function outcomeOf({ error, result }: CallRecord): string {
  if (error) return ` ${errorText(error)}`;
  return result === undefined ? "" : ` ${dim("→")} ${valueText(result)}`;
}

export function watchView(): View {
  const pids = new Set<number>();
  return {
    add(record) {
      if (record.type !== "call") return [];
      const { time, pid, ms, joinPoint, args } = record;
      const process = pids.add(pid).size > 1 ? dim(` in process ${pid}`) : "";
      const call = callText(joinPoint, args) + outcomeOf(record);
      return [
        `${dim(clockText(time))} ${durationText(ms)}  ${call}  ${placeText(record)}${process}`,
      ];
    },
  };
}

export const watchJsonView = (): View => ({
  add: (record) => [jsonLine({ ...record, type: undefined })],
});
