import { duration, showDelta } from '../../model/time';
import type { TwinWitnessSetting } from '../witness/twin';

export const WIDTH = 80;

/** Breaks a paragraph at spaces, except those around `=`. Lines after the first start with `hang`. */
export function wrap(text: string, lead = '', hang = ' '.repeat(lead.length)): string {
  const [first, ...words] = text.split(/(?<!=) (?!=)/);
  const lines = [lead + first];
  for (const word of words) {
    if (lines[lines.length - 1].length + 1 + word.length > WIDTH) lines.push(hang + word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join('\n');
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function showLength(fraction: string): string {
  return showDelta(duration(fraction));
}

/** The setting on one line. */
export function showSetting(setting: TwinWitnessSetting): string {
  if (!('moves' in setting)) return `${setting.model[0].toUpperCase()}${setting.model.slice(1)}, round-based`;
  const { model, moves, dwell, cure, read } = setting;
  return (
    `${model.toUpperCase()}, ${moves}hronized moves, ` +
    `Δ = ${showLength(dwell)}, γ = ${showLength(cure)}, reads of ${showLength(read)}`
  );
}
