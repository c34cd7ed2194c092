/** What the figures were measured on. */
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { VERSION } from '../../checker/base/version';
import { table } from '../../checker/show/text/markdown';
import { outputOf } from '../tools/compile';
import { megabytes } from './format';
import type { Settings } from './settings';

const versionOf = (line: string): string => /\d+(\.\d+)+/.exec(outputOf(line))?.[0] ?? 'of unknown version';

export function machineReport({ cap, runs, threads }: Settings, withPeers: boolean): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  const rows = [
    [
      'Hardware',
      `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory}, ${type()} ${process.arch}`,
    ],
    ['mbcheck', `${VERSION} on Node ${process.versions.node}`],
    ['Cap on each run', `${cap.seconds} s and ${megabytes(cap.megabytes)}`],
    ['Runs of a quick command', String(runs)],
  ];
  if (withPeers) {
    const compiler = `${outputOf('cc --version').includes('clang') ? 'clang' : 'gcc'} ${versionOf('cc --version')}`;
    const rumur = `Rumur ${versionOf('rumur --version')} with \`--threads ${threads}\``;
    rows.splice(2, 0, ['Peers', `SPIN ${versionOf('spin -V')}, ${rumur}, ${compiler}`]);
  }
  return table([['Setting', 'Value'], ...rows]);
}
