export const enum Price {
  Base = 100,
}

export function unit(): string {
  return "each";
}
