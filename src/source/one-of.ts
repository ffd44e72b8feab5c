/** Matches a whole name. `alternatives` are regular expressions, with white space between them. */
export function oneOf(alternatives: string): RegExp {
  return new RegExp(`^(?:${alternatives.trim().split(/\s+/).join("|")})$`);
}
