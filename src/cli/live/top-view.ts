/** The table of all calls so far, by join point. */
import { addHistogram, percentile } from "../../probes/histogram";
import type { Observation, Totals } from "../../probes/records";
import { bold, columns, dim, red } from "../terminal";
import { DURATION_WIDTH, durationText, nameOf, placeText } from "./text";
import { jsonLine, type View } from "./view";

const CALLS_WIDTH = 9;
const ERRORS_WIDTH = 6;

const TITLES = [
  "calls".padStart(CALLS_WIDTH),
  "errors".padStart(ERRORS_WIDTH),
  ...["total", "own", "median", "p99"].map((title) => title.padStart(DURATION_WIDTH)),
  "join point",
  "",
];

function timesOf({ totalMs, ownMs, histogram }: Totals): number[] {
  return [totalMs, ownMs, percentile(histogram, 0.5), percentile(histogram, 0.99)];
}

function cellsOf(row: Totals): string[] {
  return [
    String(row.calls).padStart(CALLS_WIDTH),
    (row.errors > 0 ? red : dim)(String(row.errors).padStart(ERRORS_WIDTH)),
    ...timesOf(row).map(durationText),
    bold(nameOf(row.joinPoint)),
    placeText(row),
  ];
}

function jsonOf(row: Totals): string {
  const { joinPoint, file, line, calls, errors } = row;
  const [totalMs, ownMs, medianMs, p99Ms] = timesOf(row).map((ms) => Number(ms.toFixed(4)));
  return jsonLine({ joinPoint, file, line, calls, errors, totalMs, ownMs, medianMs, p99Ms });
}

export class TopView implements View {
  private readonly rows = new Map<string, Totals>();

  constructor(private readonly asJson: boolean) {}

  add(record: Observation): string[] {
    for (const more of record.type === "summary" ? record.rows : []) {
      const key = [more.joinPoint, more.file, more.line].join("\0");
      const row = this.rows.get(key);
      if (!row) {
        this.rows.set(key, more);
        continue;
      }
      row.calls += more.calls;
      row.errors += more.errors;
      row.totalMs += more.totalMs;
      row.ownMs += more.ownMs;
      addHistogram(row.histogram, more.histogram);
    }
    return [];
  }

  hasCalls(): boolean {
    return this.rows.size > 0;
  }

  /** At most `height` lines, with the most own time first. */
  table(height = Infinity): string[] {
    const rows = this.sorted();
    const shown = rows.length < height ? rows : rows.slice(0, Math.max(0, height - 2));
    const lines = columns([TITLES.map(dim), ...shown.map(cellsOf)]);
    const more = rows.length - shown.length;
    return more > 0 ? [...lines, dim(`and ${more} more`)] : lines;
  }

  end(): string[] {
    if (!this.hasCalls()) return [];
    return this.asJson ? this.sorted().map(jsonOf) : this.table();
  }

  private sorted(): Totals[] {
    return [...this.rows.values()].sort((a, b) => b.ownMs - a.ownMs);
  }
}
