// The Temporal UI renders links and HTML in Current Details. Its tables have no padding and it flattens
// nested lists, so we use flat ones.

/** A command with flags, or JSON. Outside a code span the UI would curl its quotes and join its dashes. */
const TO_PASTE = /(\{".*\}|"\w+": ?\w+|(?:fsa [a-z-]+ (?:[A-Z\d][\w.-]* )*)?--[a-z-]+(?: [A-Z]+\b)?)/;

/** For our own sentences, which may hold a path or a database's message. */
export const escaped = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .split(TO_PASTE)
    .map((part, at) => (at % 2 === 1 ? verbatim(part) : part.replace(/[\\`*_[\]<>&#|~!]/g, '\\$&')))
    .join('');

/** For anything a user typed. Unlike escaping, a code span also keeps a bare address from becoming a link. */
export function verbatim(text: string): string {
  const fence = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence} ${text.replace(/\s+/g, ' ')} ${fence}`;
}

/** A heading and its list, or nothing for an empty list. */
export function section(heading: string, items: string[]): string {
  return items.length > 0 ? `\n\n**${heading}**\n\n${items.map((item) => `- ${item}`).join('\n')}` : '';
}
