/** An aspect in a file that is woven, and so is not among those under `aspects`. */
import type { Finding } from "./finding";
import type { Subject } from "./subject";

export function unlistedAspects({ model }: Subject): Finding[] {
  const { file } = model.source;
  // Other libraries have a decorator of this name.
  const mayUseDecorator = model.text.includes("weft-aop");
  return model.types
    .filter(({ annotations }) =>
      annotations.some(({ name, nodes }) => name === "Aspect" && (!nodes || mayUseDecorator)),
    )
    .map(({ name, line }) => ({
      code: "unlisted-aspect",
      file,
      line,
      message: `${name} is marked @Aspect, but its file is not listed, so its advice never runs`,
      remedy: `Add "${file}" to "aspects".`,
    }));
}
