/** Turns the bytes of a file into text, in whichever Unicode encoding an editor or a shell saved it. */
import { InputError } from '../errors';

type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32';

/** UTF-32 comes first, since its little-endian mark begins with that of UTF-16. */
const MARKS: readonly (readonly [string, Encoding])[] = [
  ['fffe0000', 'UTF-32'],
  ['0000feff', 'UTF-32'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
  ['efbbbf', 'UTF-8'],
];

const SAMPLE_BYTES = 4096;

/** Control characters that no text holds. Tabs, line ends, form feeds and a terminal's escapes are not among them. */
// eslint-disable-next-line no-control-regex
const BINARY = /[\x00-\x08\x0e-\x19\x1c-\x1f]/;

/** Without a mark, UTF-16 shows in its ASCII characters, whose zero bytes all fall on one side. */
function encodingOf(bytes: Buffer): Encoding {
  const start = bytes.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros;
  if (Math.max(even, odd) < sample.length / 8) return 'UTF-8';
  if (odd > 4 * even) return 'UTF-16LE';
  return even > 4 * odd ? 'UTF-16BE' : 'UTF-8';
}

function decode(bytes: Buffer, encoding: Encoding, fatal: boolean): string {
  if (encoding === 'UTF-8') return new TextDecoder('utf-8', { fatal }).decode(bytes);
  const littleEndian = encoding === 'UTF-16BE' ? Buffer.from(bytes).swap16() : bytes;
  return new TextDecoder('utf-16le', { fatal }).decode(littleEndian);
}

/** Drops leading byte-order marks and writes every line ending as `\n`. */
export function normalizeText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

/** `name` is what messages call the file. */
export function decodeText(bytes: Buffer, name: string): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'UTF-32') throw new InputError(`${name} is in UTF-32; save it as UTF-8`);
  const isHalved = encoding !== 'UTF-8' && bytes.length % 2 === 1;
  const text = normalizeText(decode(isHalved ? bytes.subarray(0, -1) : bytes, encoding, false));
  if (BINARY.test(text)) throw new InputError(`${name} is a binary file, not text`);
  if (isHalved) throw new InputError(`${name} is cut off: it ends in the middle of a ${encoding} character`);
  const damage = text.indexOf('\uFFFD');
  if (damage >= 0) {
    try {
      decode(bytes, encoding, true);
    } catch {
      const line = text.slice(0, damage).split('\n').length;
      const advice =
        damage === text.length - 1
          ? 'it ends in the middle of a character, so it may be cut off'
          : 'it may be in a legacy code page; save it as UTF-8';
      throw new InputError(`${name} is not valid ${encoding} at line ${line}: ${advice}`);
    }
  }
  if (text.trim() === '') throw new InputError(`${name} is empty`);
  return text;
}
