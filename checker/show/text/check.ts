/** The text of each verdict of `check`. */
import type { System } from '../../../model/system';
import { showDelta } from '../../../model/time';
import type { Explored } from '../../questions/check/grids';
import type { Curing, CheckOutcome } from '../../questions/check/outcome';
import type { Request } from '../../questions/check/request';
import { explainDoubt } from '../../questions/check/doubt';
import { wrap } from './text';
import { counted, grouped } from '../../base/words';
import { reportImpossible } from './twin';
import { tellViolation } from './violation';
import type { Cite } from './violation';

const METHODS = {
  placements: 'by placements: every placement of the agents is enumerated',
  windows:
    "by windows: servers are classed by how long ago an agent left them, and each class is counted by the paper's Lemma 1",
} as const;

const NO_TWIN = 'No twin was found at this n, so another protocol may yet be valid here.';

const instance = ({ n, f }: Request): string =>
  `n = ${counted(n, 'server')} and f = ${counted(f, 'mobile agent')}`;

const section = (title: string, points: readonly string[]): string =>
  [title, ...points.map((point) => wrap(point, '  - '))].join('\n');

function introduction({ subject, dwell }: Request, system: System | undefined): string {
  const params = Object.entries(system?.params ?? {}).map(([key, value]) => {
    return `${key} = ${typeof value === 'object' ? showDelta(value) : value}`;
  });
  const switched = subject.switches
    .filter((key) => Object.hasOwn(subject.set, key))
    .map((key) => `${key} = ${subject.set[key]}`);
  const changed = Object.keys(subject.set).length > 0 ? ', changed by --set' : '';
  const setting = [
    subject.protocol.model.toUpperCase(),
    `Δ = ${showDelta(dwell)}`,
    ...params,
    ...switched,
  ].join(', ');
  return wrap(`${subject.name} is ${subject.about}${changed} (${setting}).`);
}

function curing({ protocol, cure, atLeast }: Curing): string {
  if (!cure)
    return `${protocol} has no curing time: a server that an agent has left need never answer truly for good.`;
  const bound =
    atLeast === undefined ? '' : ` At that γ, any protocol needs at least ${counted(atLeast, 'server')}.`;
  return `${protocol} cures a server in γ = ${showDelta(cure)} (measured).${bound}`;
}

function exhausted({ f }: Request, { method, coverage }: Explored, resolution: number): string {
  const { states, localStates, reads, readsBesideWrite, maintenanceRan } = coverage;
  const maintenance = maintenanceRan ? 'maintenance ran' : `with f = ${f} no maintenance was needed`;
  return section('What was exhausted', [
    `${counted(states, 'state')}, made of ${counted(localStates, 'local state')}, ${METHODS[method]}.`,
    'They cover every move, lie, corruption, write time, delay and delivery order, for any number of readers and writes and for unbounded time.',
    `The grid has ${counted(resolution, 'tick')} per δ. Events between ticks are not covered${resolution === 1 ? ', and one tick per δ is known to hide real faults' : ''}; --resolution makes it finer.`,
    `Reads completed in ${counted(reads, 'case')}, ${grouped(readsBesideWrite)} of them beside a write, and ${maintenance}.`,
  ]);
}

function assumptions({ f, dwell, subject }: Request): string {
  const aware =
    subject.protocol.model === 'cam'
      ? 'learns at once that it was left (CAM)'
      : 'never learns that it was left (CUM)';
  return section('Assumptions', [
    'A message takes up to δ. Links are reliable and authenticated, and not FIFO.',
    `Up to ${counted(f, 'agent')}, each staying at least Δ = ${showDelta(dwell)}. A host may send anything, but cannot guess a tag that is yet to be drawn.`,
    `A server runs the correct code on any state that an agent leaves, and ${aware}.`,
    'In one instant agents move, then messages arrive, then quorums, round ends and timers fire, in that order.',
    'One writer. Clients may crash between broadcasts, and never lie.',
  ]);
}

export function reportCheck(outcome: CheckOutcome, cite?: Cite): string {
  const { request, system } = outcome;
  const { name } = request.subject;
  const cures = outcome.curing.map((one) => wrap(curing(one)));
  const head = (line: string): string =>
    `${wrap(`${outcome.verdict}: ${line}`)}\n${introduction(request, system)}`;
  switch (outcome.verdict) {
    case 'impossible':
      return `${reportImpossible(outcome.witness, outcome.bound)}\n\n${section('Shipped protocols', outcome.curing.map(curing))}`;
    case 'valid':
      return [
        head(`${name} is a regular register with ${instance(request)}`),
        exhausted(request, outcome.grids[0], system?.resolution ?? 0),
        assumptions(request),
        ...cures,
      ].join('\n\n');
    case 'violated': {
      const shrunk = outcome.minimal ? '' : ' Shrinking stopped early, so some steps may be idle.';
      const { resolution } = outcome.witness;
      const finer =
        resolution === system?.resolution
          ? ''
          : `, which uses ${resolution} ticks per δ where the search used ${system?.resolution}`;
      const origin = outcome.explored
        ? `An alarm after ${counted(outcome.explored.coverage.states, 'state')}, by ${outcome.explored.method}, led to this execution${finer}.`
        : `A seeded search found this execution${finer}.`;
      return [
        head(`${name} has a bad read with ${instance(request)}`),
        tellViolation(outcome.trace, cite),
        [wrap(origin + shrunk), ...cures, ...(request.twinFirst ? [wrap(NO_TWIN)] : [])].join('\n'),
      ].join('\n\n');
    }
    case 'inconclusive': {
      const { doubt } = outcome;
      const place = 'handler' in doubt && doubt.handler ? cite?.(doubt.handler) : undefined;
      const sentences = [...explainDoubt(doubt, system), ...(place ? [`It is at ${place}.`] : [])];
      return [
        head(`no verdict on ${name} with ${instance(request)}`),
        wrap(sentences.join(' ')),
        ...cures,
      ].join('\n\n');
    }
  }
}
