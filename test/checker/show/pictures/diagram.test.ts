import { describe, expect, it } from 'vitest';
import type { Diagram } from '../../../../checker/show/pictures/diagram/diagram';
import { lanesFor } from '../../../../checker/show/pictures/diagram/lanes';
import { trimInstants, trimPanels } from '../../../../checker/show/pictures/diagram/trim';
import { PICTURE_LIMITS } from '../../../../checker/show/pictures/limits';
import { diagramOf } from '../../../../checker/show/pictures/pictures';
import { found, oneLie, twin } from './witnesses';

const totals = ({ view }: Diagram): string[] => view.rows.map(({ label, total }) => `${label}: ${total}`);
const labels = ({ lanes }: Diagram): string[] => lanes.map(({ label }) => label);

describe('the diagram of a twin', () => {
  it.each([
    [{}, 11],
    [{ model: 'cam', dwell: '3/2' }, 4],
    [{ model: 'garay' }, 3],
    [{ model: 'buhrman' }, 2],
  ] as const)('shows the same arrivals twice, with every lie from a faulty server: %o', (options, n) => {
    const { panels, steps, view } = diagramOf(twin(options, n));
    const heard = panels.map(({ arrows }) =>
      arrows
        .filter(({ to, fate }) => to === n && fate === 'heard')
        .map(({ from, badge, arrives }) => `${from} ${badge} ${arrives}`)
        .sort(),
    );
    expect(heard[0]).not.toEqual([]);
    expect(heard[1]).toEqual(heard[0]);
    panels.forEach(({ arrows, spans }, held) => {
      for (const { from, sent, kind, badge } of arrows.filter(({ to }) => to === n)) {
        const faulty = spans.some((span) => span.lane === from && span.from <= sent && sent < span.to);
        expect(kind).toBe(faulty ? 'forged' : 'reply');
        if (!faulty) expect(badge).toBe(String(held));
      }
    });
    expect(steps.frames[0].tally.map(({ votes }) => votes)).toEqual([0, 0]);
    expect(steps.frames.at(-1)?.tally.map(({ votes }) => votes)).toEqual(
      view.rows.map(({ total }) => parseInt(total)),
    );
  });

  it('gives servers that look alike one lane, and still counts them all', () => {
    const diagram = diagramOf(twin({ f: 500 }, 6000));
    expect(labels(diagram)).toHaveLength(13);
    expect(labels(diagram)[1]).toBe('s501 ×500');
    expect(totals(diagram)).toEqual(['value 0: 3,500 senders', 'value 1: 3,500 senders']);
    expect(diagram.notes.join()).toContain('s1 ×500 is s1 and 499 others');
  });
});

describe('the diagram of a violation', () => {
  it('follows a server from host to cured, and the tally from nothing to the end', () => {
    const diagram = diagramOf(oneLie({ name: 'lie', n: 3 }));
    const { spans, arrows } = diagram.panels[0];
    expect(labels(diagram)).toEqual(['s1', 's2', 's3', 'r1']);
    expect(spans).toEqual([
      { lane: 0, kind: 'host', from: 0, to: 2 },
      { lane: 3, kind: 'operation', from: 0, to: 4, label: 'read: returns ⟨lie,9⟩' },
      { lane: 0, kind: 'cured', from: 2, to: Infinity },
    ]);
    expect(arrows.map(({ kind, fate, badge }) => `${kind} ${fate} ${badge}`.trim())).toEqual([
      ...['request lost', 'request heard', 'request heard'],
      ...['reply heard v0', 'reply heard v0', 'forged heard !'],
    ]);
    expect(diagram.view.rows.map(({ cells }) => cells)).toEqual([
      ['1.5δ', '', ''],
      ['', '1.5δ', '1.5δ'],
    ]);
    expect(
      diagram.steps.frames.map(({ label, states, tally }) => [label, states[0][0], tally[1].votes]),
    ).toEqual([
      ['0', 'host', 0],
      ['0.5δ', 'host', 0],
      ['δ', 'cured', 0],
      ['1.5δ', 'cured', 2],
      ['2δ', 'cured', 2],
    ]);
  });

  it('ends a cured span when the server has the value again', () => {
    const replayed = found({ n: 7 }, 'cam-paper');
    const cured = diagramOf(replayed).panels[0].spans.filter(
      ({ kind, to }) => kind === 'cured' && to < Infinity,
    );
    expect(cured).not.toEqual([]);
    for (const { from, to } of cured) expect(to - from).toBe(2 * (replayed.trace?.system.resolution ?? 0));
  });

  it('gives the writer a lane', () => {
    const diagram = diagramOf(found({ n: 7, model: 'cam', set: { slots: '1' } }));
    expect(labels(diagram).slice(-2)).toEqual(['writer', 'r1']);
    expect(diagram.panels[0].arrows.some(({ kind, matters }) => kind === 'write' && matters)).toBe(true);
  });

  it('stays small with many servers and a long past, and says what it leaves out', () => {
    const diagram = diagramOf(oneLie({ name: 'lie', n: 200, began: 500 }));
    expect(labels(diagram)).toEqual(['s1', 's2 ×199', 'r1']);
    expect(totals(diagram)).toEqual(['⟨lie,9⟩: 1 vote', '⟨v0,0⟩: 199 votes']);
    expect(diagram.notes).toContain('Left out: all before -24δ.');
  });
});

describe('past the limits', () => {
  it('leaves out lanes, and says how many processes', () => {
    const { all, notes } = lanesFor(100, String, [-2]);
    expect(all).toHaveLength(PICTURE_LIMITS.servers + 1);
    expect(notes.join()).toContain('Left out: 60 processes');
  });

  it('keeps the latest arrows', () => {
    const { axis, panels } = diagramOf(oneLie({ name: 'lie', n: 3 }));
    const arrows = Array.from({ length: 600 }, (_, sent) => ({ ...panels[0].arrows[0], sent }));
    const trimmed = trimPanels([{ ...panels[0], arrows }], { ...axis, to: 600 });
    expect(trimmed.panels[0].arrows).toEqual(arrows.slice(100));
    expect(trimmed.notes).toEqual(['Left out: the earliest 100 arrows.']);
  });

  it('samples instants, with the first and the last', () => {
    const { stops, notes } = trimInstants(new Array<number>(1000).keys());
    expect([new Set(stops).size, stops[0], stops.at(-1)]).toEqual([PICTURE_LIMITS.frames, 0, 999]);
    expect(notes.join()).toContain('300 of the 1,000 instants');
  });
});
