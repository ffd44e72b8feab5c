/** Runs `watch`, `trace` or `top`: records from a source, through a view, to an output. */
import { WeftError } from "../../errors";
import { count } from "../../plural";
import { refuseImports } from "../../pointcut/kinds";
import { parsePointcut } from "../../pointcut/parse";
import type { Observation, ProbeRecord } from "../../probes/records";
import type { ProbeKind, ProbeRequest } from "../../probes/request";
import { say } from "../../project/report";
import { attach } from "./attached";
import { chromeView } from "./chrome-view";
import type { LiveOptions } from "./options";
import { Footer } from "./footer";
import { launch } from "./launched";
import { fileOutput, streamOutput, type Output } from "./output";
import { listProcesses } from "./processes";
import type { Source } from "./source";
import { TopView } from "./top-view";
import { traceView } from "./trace-view";
import type { View } from "./view";
import { watchJsonView, watchView } from "./watch-view";

const REFRESH_MS = 1000;

function viewFor(kind: ProbeKind, { json = false, out }: LiveOptions): View {
  if (kind === "watch") return json ? watchJsonView() : watchView();
  if (kind === "top") return new TopView(json);
  return out?.endsWith(".json") ? chromeView(performance.timeOrigin) : traceView(json);
}

function outputFor({ out, pid }: LiveOptions): Output {
  if (out !== undefined && out !== "-") return fileOutput(out);
  // A command that was started keeps stdout for itself.
  return streamOutput(out === "-" || pid !== undefined ? process.stdout : process.stderr);
}

function checkArguments(
  kind: ProbeKind,
  pointcut: string,
  command: string[],
  options: LiveOptions,
) {
  if (/^[\w./-]*$/.test(pointcut)) {
    const target = options.pid === undefined ? "-- node app.js" : `--pid ${options.pid}`;
    throw new WeftError(`Give a pointcut first: weft ${kind} 'execution(Shop->*(*))' ${target}`);
  }
  refuseImports(parsePointcut(pointcut));
  if (options.pid === undefined) return;
  if (command.length > 0) throw new WeftError("Give either --pid or a command, but not both.");
  if (options.include)
    throw new WeftError('A process that runs is woven already. Use "includePaths", not --include.');
}

function isObservation(record: ProbeRecord): record is Observation {
  return record.type === "call" || record.type === "tree" || record.type === "summary";
}

/** Gives the number of records that were shown. */
async function show(source: Source, view: View, output: Output, limit: number): Promise<number> {
  let shown = 0;
  for await (const batch of source.records) {
    const lines: string[][] = [];
    let lost = 0;
    for (const record of batch) {
      if (shown === limit) break;
      if (record.type === "lost") lost += record.count;
      if (!isObservation(record)) continue;
      lines.push(view.add(record));
      shown++;
    }
    const isRead = await output.write(lines.flat());
    if (lost > 0) say(`lost ${count(lost, "record")}: they came faster than they were read.`);
    if (shown === limit || !isRead) source.stop();
  }
  return shown;
}

/** Redraws the table, and counts the refreshes from the first call on. */
function keepRefreshing(view: TopView, source: Source, output: Output, options: LiveOptions) {
  const { terminal } = output;
  const share = options.pid === undefined ? 0.5 : 1;
  const footer = terminal && !options.json ? new Footer(terminal, share) : undefined;
  let refreshes = 0;
  const timer = setInterval(() => {
    footer?.draw(view.table(footer.height));
    if (view.hasCalls() && ++refreshes === options.count) source.stop();
  }, REFRESH_MS).unref();
  return (): void => {
    clearInterval(timer);
    footer?.clear();
  };
}

async function run(
  kind: ProbeKind,
  pointcut: string,
  command: string[],
  options: LiveOptions,
): Promise<number> {
  const { pid, slowerThan, errors, depth, redact, duration } = options;
  if (pid === undefined && command.length === 0) {
    await listProcesses(kind, options.json === true);
    return 0;
  }
  checkArguments(kind, pointcut, command, options);
  const request: ProbeRequest = { probe: kind, pointcut, slowerThan, errors, depth, redact };
  const view = viewFor(kind, options);
  const output = outputFor(options);
  const source = await (pid === undefined
    ? launch(command, request, options)
    : attach(pid, request));
  if (duration !== undefined) setTimeout(source.stop, duration).unref();

  const isTop = view instanceof TopView;
  const stopRefreshing = isTop ? keepRefreshing(view, source, output, options) : undefined;
  try {
    const shown = await show(source, view, output, (!isTop && options.count) || Infinity);
    stopRefreshing?.();
    await output.write(view.end?.() ?? []);
    return await source.finish(shown);
  } finally {
    source.stop();
  }
}

export async function look(...args: Parameters<typeof run>): Promise<number> {
  const [, pointcut] = args;
  try {
    return await run(...args);
  } catch (error) {
    // The output names a method as `Shop->buy`, which as a pointcut means something else.
    if (error instanceof WeftError && error.message.includes(`named ${pointcut}.`))
      error.message += `\nFor the method of that name, write: execution(${pointcut}(*))`;
    throw error;
  }
}
