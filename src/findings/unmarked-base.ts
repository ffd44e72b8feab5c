/** Advice in a file that an aspect builds on, and that has no `@Aspect`. It needs no parser. */
import type { Finding } from "./finding";

const ADVICE_TAG =
  /^[ \t/*]*@(Before|After\w*|Around|Declare(?:Parents|Error|Warning))\(\s*(?:\w+\s*=\s*)?["'`]/;

export function unmarkedAdvice(file: string, text: string): Finding[] {
  const lines = text.split(/\r\n?|\n/);
  return lines.flatMap((line, index): Finding[] => {
    const name = ADVICE_TAG.exec(line.replace(/^.*(?=\/\*\*)/, ""))?.[1];
    if (name === undefined) return [];
    return [
      {
        code: "idle-advice",
        file,
        line: index + 1,
        message:
          `@${name} is in a class that is not marked as an aspect, so no subclass inherits its ` +
          "advice",
        remedy: "Put /** @Aspect */ above the class.",
      },
    ];
  });
}
