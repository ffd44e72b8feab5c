/** Makes one file's entry. The main thread and the workers each have a builder. */
import type { Config } from "../config/config";
import { WeftError } from "../errors";
import { describeFinding, describeRefusal, failsStrict, type Finding } from "../findings/finding";
import { printable } from "../printable";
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

export function buildReporter(debug: boolean, findings: Finding[]): Reporter {
  return {
    warn: (finding) => void findings.push(finding),
    debug: debug ? (message) => say(printable(message)) : undefined,
    unwritable(message) {
      throw new UnwritableCache(message);
    },
  };
}

/** Under `strict` they are thrown instead, all at once. */
export function warningsOf(findings: readonly Finding[], { strict }: Config): string[] {
  const refusals = strict ? findings.filter(failsStrict) : [];
  if (refusals.length > 0) throw new WeftError(refusals.map(describeRefusal).join("\n"));
  return findings.map(describeFinding);
}

export function fileBuilder(data: TransformerData): (path: string) => Built {
  const findings: Finding[] = [];
  const transformer = new Transformer(data, buildReporter(data.config.debug, findings));
  return (path) => {
    findings.length = 0;
    const output = transformer.transform(path, readSource(transformer, path), { always: true });
    return {
      entry: !output ? "none" : output.miss ? "written" : "unchanged",
      joinPoints: output?.sites ?? 0,
      warnings: warningsOf(findings, data.config),
    };
  };
}
