import { describe, expect, it } from 'vitest';
import { diffProtocols } from '../../checker/protocol/diff/diff';
import { shippedSource } from '../../checker/protocol/init/shipped-source';
import { compileProtocolSource } from '../../checker/protocol/load/compile';
import { evaluateProtocol } from '../../checker/protocol/load/evaluate';
import { instantiate } from '../../model/system';
import { duration } from '../../model/time';
import { mutantsOf } from './mutants';

describe.each(['cam', 'cum'])('the mutants of %s', (name) => {
  const source = shippedSource(name);
  const mutants = mutantsOf(source);

  it('are many and distinct', () => {
    expect(mutants.length).toBeGreaterThanOrEqual(30);
    expect(new Set(mutants.map(({ id }) => id)).size).toBe(mutants.length);
    expect(new Set([source, ...mutants.map((mutant) => mutant.source)]).size).toBe(mutants.length + 1);
  });

  it('each load', () => {
    for (const mutant of mutants) {
      const protocol = evaluateProtocol(
        compileProtocolSource(mutant.source, 'mutant.ts', { typeCheck: false }),
      );
      expect(instantiate(protocol, { n: 13, f: 1, dwell: duration(1) }).protocol.model, mutant.id).toBe(name);
    }
  });

  it('differ in one part, at the line that they name', () => {
    const oneOfEach = new Map(mutants.map((mutant) => [mutant.operator, mutant]));
    for (const { id, line, source: mutated } of oneOfEach.values()) {
      const changes = diffProtocols(source, mutated);
      expect(changes, id).toHaveLength(1);
      // What is dropped is placed at the list or the object that held it, which may begin a line higher.
      expect(line - changes[0].line, id).toBeOneOf(id.startsWith('drop') ? [0, 1] : [0]);
    }
  });
});
