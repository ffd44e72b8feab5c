/** What the findings about a compiler's output share. It needs no parser. */

const COMPILED = /^Object\.defineProperty\(exports, "__esModule"|\b(?:__decorate|_ts_decorate)\(/m;

export const SOURCE_MAP_REMEDY =
  'Compile with "sourceMap", and keep the sources or set "inlineSources".';

export function looksCompiled(text: string): boolean {
  return COMPILED.test(text);
}
