/** Checks the files themselves: those in scope, those under `aspects`, and a prebuilt cache. */
import { basename } from "node:path";
import { staleFiles } from "../../project/stale";
import { displayPath } from "../../config/read";
import { modulesUnder } from "../../config/scope";
import { WeftError } from "../../errors";
import { mayOpen } from "../../pointcut/targets";
import { parseSource } from "../../source/parse";
import { orThrow, type Codebase, type CodeFile } from "../codebase";
import { count } from "../../plural";
import { problemFrom, problemOf, type Problem } from "./problem";

function syntaxErrorIn(file: CodeFile): WeftError | undefined {
  if (!(file.model() instanceof WeftError)) return undefined;
  try {
    parseSource(orThrow(file.source()));
    return undefined;
  } catch (error) {
    if (error instanceof WeftError) return error;
    throw error;
  }
}

export function checkSources({ files, project }: Codebase): Problem[] {
  return files.flatMap((file) => {
    const woven = file.woven();
    if (woven instanceof WeftError) return [problemFrom("error", "unreadable", woven, file.file)];
    const broken = woven.code === undefined ? syntaxErrorIn(file) : undefined;
    // The loader passes on a file that no pointcut can match without parsing it, so today this one
    // stops nothing.
    if (broken)
      return [
        problemFrom(
          mayOpen(project.catalogue.plan, file.location, String(file.text())) ? "error" : "warning",
          "unreadable",
          broken,
          file.file,
        ),
      ];
    return woven.warnings.map(problemOf);
  });
}

export function checkAspectFiles({ project: { catalogue, config } }: Codebase): Problem[] {
  const warning = (
    file: string,
    line: number | undefined,
    message: string,
    hint: string,
  ): Problem => ({ severity: "warning", code: "empty-aspect", file, line, message, hints: [hint] });
  const isIdle =
    config.aspects.length + config.open.length + config.plugins.length + config.operators.length ===
    0;
  return [
    ...(isIdle
      ? [
          warning(
            basename(config.path),
            undefined,
            "No aspect is listed, so nothing is woven",
            'Add your aspect files to "aspects".',
          ),
        ]
      : []),
    ...catalogue.entries
      .filter((entry) =>
        entry.every(
          ({ aspects, adviseCalls }) =>
            adviseCalls.length === 0 && aspects.every(({ members }) => members.length === 0),
        ),
      )
      .map(([module]) =>
        warning(
          module.file,
          module.aspects[0]?.line,
          'This file is listed under "aspects", but declares no advice',
          'Mark a class with /** @Aspect */ and a method with /** @Before("...") */, ' +
            "or call advise(). Otherwise remove it from the list: a listed file is not woven.",
        ),
      ),
  ];
}

export function checkOperators({ config, files }: Codebase): Problem[] {
  return config.operators
    .filter(
      (entry) =>
        !files
          .map(({ file, location: { module } }) => ({ file, module }))
          .some(modulesUnder(entry)),
    )
    .map((entry) => ({
      severity: "error",
      code: "unmatched",
      file: basename(config.path),
      message: `"${entry}" in "operators" matches no file in scope`,
      hints: ['Name a folder or a glob, such as "billing/**".'],
    }));
}

const MAX_STALE_LISTED = 10;

export function checkPrebuilt({ config, project }: Codebase): Problem[] {
  if (!config.prebuilt || !config.cacheDir) return [];
  try {
    const stale = staleFiles(project, config.cacheDir);
    const more = stale.length - MAX_STALE_LISTED;
    return stale.length === 0
      ? []
      : [
          {
            severity: "error",
            code: "stale-cache",
            message:
              `The prebuilt cache in ${displayPath(config.cacheDir)} ` +
              `cannot serve ${count(stale.length, "file")}`,
            hints: [
              ...stale
                .slice(0, MAX_STALE_LISTED)
                .map(({ file, miss }) => `${file}: its entry is ${miss}`),
              ...(more > 0 ? [`and ${more} more`] : []),
              'Run "weft build".',
            ],
          },
        ];
  } catch (error) {
    if (error instanceof WeftError) return [problemFrom("error", "stale-cache", error)];
    throw error;
  }
}
