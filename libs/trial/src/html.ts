import escapeHtml from 'escape-html';

export class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | false | undefined | readonly Part[];

/** A template in which every value is escaped, unless it is itself the result of this tag. */
export function html(texts: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(texts.map((text, index) => text + markupOf(parts[index])).join(''));
}

function markupOf(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (typeof part === 'string') return escapeHtml(part);
  return part ? part.map(markupOf).join('') : '';
}
