/**
 * Markup that is safe by construction: whatever is put into the template is escaped, unless it is
 * markup already.
 */
export class Html {
  constructor(readonly text: string) {}
}

type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.text;
  if (typeof content === "object") return content.map(render).join("");
  return content === false || content === undefined
    ? ""
    : String(content).replace(/[&<>"'\0]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(markup: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(markup.reduce((text, piece, i) => text + render(contents[i - 1]) + piece));
}
