import type { Shadow } from "../pointcut/shadow";
import type { StaticPart } from "./types";

function deepFreeze<T>(value: T): T {
  if (typeof value === "object" && value !== null)
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

export function staticPartOf(shadow: Shadow): StaticPart {
  return deepFreeze({
    kind: shadow.kind,
    name: shadow.name,
    className: shadow.className,
    module: shadow.kind === "call" ? (shadow.from ?? "") : shadow.home.module,
    file: shadow.home.file,
    line: shadow.line,
    visibility: shadow.visibility ?? "public",
    isStatic: shadow.isStatic ?? false,
    isAsync: shadow.isAsync ?? false,
    parameters: shadow.parameters ?? [],
    annotations: shadow.annotations ?? [],
  });
}
