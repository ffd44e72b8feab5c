/**
 * Puts the advice of aspect files in force. It needs no file system and nothing of Node's, so that
 * it can be part of a bundle.
 */
import { WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import type { Catalogue, CatalogueEntry } from "../project/catalogue";
import "../runtime";
import { installAspects, needsInstance } from "../runtime/aspects";
import { aspectsAreLoading, aspectsAreReady, session } from "../runtime/session";

/** Tells the runtime what was read from the aspect files. Call it before any of them runs. */
export function startSession(
  { named, modules, plan }: Catalogue,
  warn: (finding: Finding) => void,
): void {
  session.started = true;
  session.named = named;
  session.opened = plan.pointcuts;
  session.pending = modules.flatMap(({ file, adviseCalls }) =>
    adviseCalls.map(({ expression, line, rank }) => ({ expression, line, rank, file })),
  );
  session.warn = (message) => warn({ code: "not-woven", message });
  aspectsAreLoading();
}

/** Call it before the entry's file runs, so that its calls of `advise` are known for its own. */
export function beginEntry([{ file }]: CatalogueEntry): void {
  session.loading = file;
}

/** Installs the aspects that one entry of the catalogue exports. */
export function installEntry(entry: CatalogueEntry, exports: unknown): void {
  const [{ file, aspects }] = entry;
  const declared = entry.flatMap((module) => module.aspects);
  const used = installAspects(file, exports, declared);
  const unused = aspects.find((aspect) => !used.includes(aspect) && needsInstance(aspect));
  if (unused)
    throw new WeftError(
      `${file}:${unused.line}: the aspect ${unused.name} is not exported, so its advice would ` +
        "never run. " +
        "Export the class, or an instance of it.",
    );
}

/** Call it after the last entry. */
export function finishLoading(): void {
  session.loading = undefined;
  aspectsAreReady();
}
