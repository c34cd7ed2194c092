/** Markdown in which a user's text stays text. */

function fence(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

export function code(text: string): string {
  const flat = text.replace(/\s+/g, ' ');
  const pad = /^[` ]|[` ]$|^$/.test(flat) ? ' ' : '';
  return fence(flat, 1) + pad + flat + pad + fence(flat, 1);
}

export function codeBlock(text: string): string {
  return `${fence(text, 3)}text\n${text}\n${fence(text, 3)}`;
}

/** The first row is the heading. */
export function table([heading, ...rows]: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/\|/g, '\\|')).join(' | ')} |`;
  return [line(heading), line(heading.map(() => '---')), ...rows.map(line)].join('\n');
}
