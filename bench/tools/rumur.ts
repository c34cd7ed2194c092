import { constantsOf } from '../instance';
import { compile } from './compile';
import type { Answer, PeerOptions, Tool } from './tool';

/** A value out of range is an error to Rumur just as a bad read is, so the assertion is told by its name. */
export function readRumur(output: string): Answer {
  const summary = /(\d+) states, \d+ rules fired in/.exec(output);
  if (!summary) throw new Error('no summary');
  const states = Number(summary[1]);
  if (/Assertion failed: .*: regular$/m.test(output)) return { verdict: 'violated', states };
  if (!/No error found\./.test(output)) throw new Error('an error that is not the property');
  return { verdict: 'valid', states };
}

const GENERATE = `rumur --quiet --colour off --scalarset-schedules off --counterexample-trace off
  --deadlock-detection stuck --value-type int32_t --output cam.c cam.m`;

export function rumur({ optimize, reduce }: PeerOptions, threads: number): Tool {
  // Its lock-free queue needs a double-word compare-and-swap.
  const wideAtomics = process.arch === 'x64' ? '-mcx16' : '';
  const steps = [
    `${GENERATE} --threads ${threads}`,
    `cc -std=c11 -O${optimize} -march=native -fwhole-program ${wideAtomics} -w -o cam cam.c -lpthread -latomic`,
  ];
  return {
    name: 'Rumur',
    read: readRumur,
    prepare(instance, folder) {
      const constants = Object.entries(constantsOf(instance, reduce));
      const header = constants.map(([name, value]) => `const ${name}: ${value};`);
      return { command: ['./cam'], compileSeconds: compile('cam.m', header, steps, folder) };
    },
  };
}
