/** A call of `advise` in a function that nothing in the project calls. */
import { basename, dirname } from "node:path";
import type { Finding } from "../findings/finding";
import { withoutSilenced } from "../findings/silenced";
import type { AdviseCall } from "../pointcut/declarations";
import { withoutExtension } from "../source/source-file";
import { specifiersIn } from "./imports";
import type { Project } from "./project";
import { sourceFilesOf, textIfReadable } from "./source-files";

/** By the last part of the specifier, so that an alias counts too. */
function mayImport(text: string, path: string): boolean {
  const own = withoutExtension(basename(path));
  const names = own === "index" ? [own, basename(dirname(path))] : [own];
  return specifiersIn(text).some((specifier) =>
    names.includes(withoutExtension(basename(specifier)).replace(/^#/, "")),
  );
}

/** `others` are files outside the scope that may call it, such as the entry script. */
export function uncalledAdvice(
  project: Project,
  isCandidate: (file: string, call: AdviseCall) => boolean = () => true,
  others: readonly string[] = [],
): Finding[] {
  let texts: Map<string, string> | undefined;
  const readAll = (): Map<string, string> => {
    const paths = [...sourceFilesOf(project), ...project.aspectTexts.keys(), ...others];
    return new Map(paths.map((path) => [path, textIfReadable(path)]));
  };
  return project.catalogue.modules.flatMap(({ path, file, adviseCalls }) => {
    const findings = adviseCalls.flatMap((call): Finding[] => {
      const { waitsFor, line } = call;
      if (waitsFor === undefined || !isCandidate(file, call)) return [];
      const elsewhere = [...(texts ??= readAll())].filter(([other]) => other !== path);
      const isImported = elsewhere.some(([, text]) => mayImport(text, path));
      const isNamed =
        waitsFor === "default" || elsewhere.some(([, text]) => text.includes(waitsFor));
      if (isImported && isNamed) return [];
      const place = waitsFor === "default" ? "the default export" : `${waitsFor}()`;
      return [
        {
          code: "idle-advice",
          file,
          line,
          message: `this advise() is in ${place}, which nothing calls, so its advice never runs`,
          remedy: "Call that function, or call advise() at the top level of the file.",
        },
      ];
    });
    return withoutSilenced(findings, project.aspectTexts.get(path) ?? "");
  });
}
