function name() {
  return "shared";
}

export const early = name();
