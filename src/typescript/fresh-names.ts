export type FreshName = (hint: string) => string;

/**
 * Gives names that occur nowhere in the source, so they are free in every scope without any scope
 * analysis.
 */
export function nameSupply(source: string): FreshName {
  const given = new Set<string>();
  return (hint) => {
    let name = hint;
    for (let suffix = 2; given.has(name) || source.includes(name); suffix++)
      name = `${hint}${suffix}`;
    given.add(name);
    return name;
  };
}
