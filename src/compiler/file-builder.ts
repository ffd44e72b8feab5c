/** Makes one file's entry. The main thread and the workers each have a builder. */
import { WeftError } from "../errors";
import { say, type Reporter } from "../project/report";
import { Transformer, type TransformerData } from "../project/transformer";
import { readSource } from "../project/inputs";

export interface Built {
  /** `none` is a file that needs no entry, such as an aspect in plain JavaScript. */
  readonly entry: "written" | "unchanged" | "none";
  readonly joinPoints: number;
  readonly warnings: readonly string[];
}

/** Ends a build at once, since every other file would fail in the same way. */
export class UnwritableCache extends WeftError {}

export function buildReporter(debug: boolean, warnings: string[]): Reporter {
  return {
    warn: (message) => void warnings.push(message),
    debug: debug ? say : undefined,
    unwritable(message) {
      throw new UnwritableCache(message);
    },
  };
}

export function fileBuilder(data: TransformerData): (path: string) => Built {
  const warnings: string[] = [];
  const transformer = new Transformer(data, buildReporter(data.config.debug, warnings));
  return (path) => {
    warnings.length = 0;
    const output = transformer.transform(path, readSource(transformer, path), { always: true });
    return {
      entry: !output ? "none" : output.miss ? "written" : "unchanged",
      joinPoints: output?.sites ?? 0,
      warnings: [...warnings],
    };
  };
}
