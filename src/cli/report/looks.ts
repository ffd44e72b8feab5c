/** How the parts of the page refer to an aspect or an advice, so that each is alike all over it. */
import { basename } from "node:path";
import type { Declared, Group } from "../../analysis/declared";
import { HUES } from "./style";

export interface Look {
  /** The place of its aspect among the groups. */
  readonly column: number;
  /** The class that colours it. */
  readonly hue: string;
  /** That of its entry. */
  readonly id: string;
}

export type LookOf = (declared: Declared) => Look;

export const hueOf = (column: number): string => `hue${column % HUES.length}`;

/** Calls of `advise` that give no name are known by their file. */
export const titleOf = ({ name, file }: Group): string =>
  name === "advise()" ? basename(file) : name;

export function looksOf(groups: readonly Group[]): LookOf {
  return (declared) => {
    const column = groups.findIndex(({ members }) => members.includes(declared));
    const id = `advice${column}-${groups[column]?.members.indexOf(declared)}`;
    return { column, hue: hueOf(column), id };
  };
}
