/** What has to be done to one file, and under which key the result is kept. */
import type { Made, Request } from "../cache/cache";
import { messageOf, WeftError } from "../errors";
import type { Plan } from "../pointcut/declarations";
import type { WeaveInput, Woven } from "../weaver/weave";

export interface Job {
  readonly source: WeaveInput;
  readonly plan: Plan;
  /** False when the path and text show that the file runs as it is, unless a plugin changes it. */
  readonly needsParsing: boolean;
  readonly request: Request;
  /** Gives the source after plugins. */
  readonly prepare?: () => WeaveInput;
}

function weave(source: WeaveInput, plan: Plan): Woven {
  try {
    const weaver = require("../weaver/weave") as typeof import("../weaver/weave");
    const data = require("../source/large-data") as typeof import("../source/large-data");
    const lightened = data.withoutLargeData(source);
    const woven = weaver.weave(lightened.source, plan);
    return { ...woven, code: woven.code && lightened.restore(woven.code) };
  } catch (error) {
    if (error instanceof WeftError) throw error;
    throw new WeftError(
      `${source.file}: Weft failed to weave this file: ${messageOf(error)}\n` +
        'Please report it. Until it is fixed, add the file to "excludePaths".',
      { cause: error },
    );
  }
}

/** Does the job. This is where Babel and the compiler are first loaded. */
export function perform({ source: written, plan, needsParsing, prepare }: Job): Made {
  const source = prepare?.() ?? written;
  if (!needsParsing && source === written) return { content: "", map: () => "" };

  const { code, map, format, sites, warnings, dependencies } = weave(source, plan);
  // TypeScript that holds only types compiles to nothing, which is not the same as running as it
  // is.
  const content = code === "" ? "\n" : (code ?? "");
  let json: string | undefined;
  const mapAsJson = (): string => (json ??= map ? JSON.stringify(map()) : "");
  return { content, map: mapAsJson, format, sites, warnings, dependencies };
}
