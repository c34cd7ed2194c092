/** Any text as ASCII that pdflatex prints as that text, in any font encoding and with no package. */
import { visible } from '../text';

const SYMBOLS: Readonly<Record<string, string>> = {
  δ: '$\\delta$',
  Δ: '$\\Delta$',
  γ: '$\\gamma$',
  '⟨': '$\\langle$',
  '⟩': '$\\rangle$',
  '⊥': '$\\bot$',
  '∅': '$\\emptyset$',
  '×': '$\\times$',
  '·': '$\\cdot$',
  '…': '\\dots{}',
  '#': '\\#',
  '%': '\\%',
  '&': '\\&',
  '-': '-{}',
};

/** By combining character. */
const ACCENTS: Readonly<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030c': 'v',
  '\u0327': 'c',
};

function escapeCharacter(character: string): string {
  if (Object.hasOwn(SYMBOLS, character)) return SYMBOLS[character];
  if (/[A-Za-z0-9 .,:;!?'()[\]/=+*@]/.test(character)) return character;
  const code = character.codePointAt(0) ?? 0;
  // Only the typewriter font has all of ASCII in its place.
  if (code < 0x7f) return `\\texttt{\\char${code}}`;
  const [letter, accent, ...rest] = character.normalize('NFD');
  if (/[A-Za-z]/.test(letter) && Object.hasOwn(ACCENTS, accent) && rest.length === 0)
    return `\\${ACCENTS[accent]}{${letter}}`;
  return `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
}

export function escapeTex(text: string): string {
  const escaped = [...visible(text).normalize('NFC')].map(escapeCharacter).join('');
  return escaped.replace(/(?<=^| )-\{\}(?=\d|\$\\delta)/g, () => '$-$');
}
