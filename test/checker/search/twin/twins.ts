import {
  type SettingOptions,
  findTwin,
  leastServers,
  makeSetting,
} from '../../../../checker/search/twin/bound';
import type { TwinWitness } from '../../../../checker/witness/format/twin';

export function twinAt(options: SettingOptions, n: number): TwinWitness {
  const result = findTwin(makeSetting(options), n);
  if (result.kind !== 'twin') throw new Error(`expected a twin at n = ${n}, got ${result.kind}`);
  return result.witness;
}

export function least(options: SettingOptions): number {
  const result = leastServers(makeSetting(options));
  if (result.kind !== 'exact') throw new Error(`the bound is open (${result.cause})`);
  return result.minServers;
}
