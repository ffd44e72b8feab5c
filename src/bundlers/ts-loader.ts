/**
 * ts-loader checks the types of whatever it is given, and woven code has none. So it gets the file
 * first, only to check it, and then Weft starts again from the source and does the compiling.
 */
export interface Loader {
  readonly loader: string;
  readonly options?: { readonly transpileOnly?: boolean; readonly plugin?: { name: string } };
}

export const AS_WRITTEN = require.resolve("./as-written-loader");

function checksTypes({ loader, options }: Loader): boolean {
  return /[\\/]ts-loader[\\/]/.test(loader) && !options?.transpileOnly;
}

/** `loaders` run from the last to the first. */
export function weaveAfterTypeCheck(loaders: Loader[], pluginName: string): void {
  const checker = loaders.findIndex(checksTypes);
  const weaver = loaders.findIndex(({ options }) => options?.plugin?.name === pluginName);
  if (checker < 0 || weaver < checker) return;
  const moved = loaders.splice(weaver, 1);
  loaders.splice(checker, 0, ...moved, { loader: AS_WRITTEN });
}
