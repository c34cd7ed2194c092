import { Budget } from '../checker/base/budget';
import { replayTwin } from '../checker/witness/replay/twin';
import { type TwinSetting, findTwin, leastServers, makeSetting } from '../checker/search/twin/bound';
import { type BoundClaim, type Derivation, type Difference, type Point, showPoint } from './claim';
import { closedForm, closedFormPerAgent } from '../checker/questions/bound/closed-form';
import { compareDifferences } from './differences';
import { hostDifferences, termDifferences } from './lemmas';

/** Derives a claim afresh, by search or enumeration. */
export function deriveBoundClaim(claim: BoundClaim, budget: Budget = new Budget()): Derivation {
  switch (claim.kind) {
    case 'cell': {
      const { model, moves, dwell, perAgent } = claim.cell;
      return deriveLeast(makeSetting({ model, moves, dwell, f: claim.f }), perAgent * claim.f + 1, budget);
    }
    case 'least':
      return deriveLeast(makeSetting(claim.point), claim.minServers, budget);
    case 'attained':
      return deriveAttained(claim.points, budget);
    case 'hosts':
      return compareDifferences(hostDifferences(claim.points), [], claim.points.length);
    case 'term':
      return compareDifferences(
        termDifferences(claim.term, claim.source, claim.points),
        claim.known,
        claim.points.length,
      );
    case 'closed-form':
      return deriveClosedForm(claim.points, claim.known, budget);
  }
}

function deriveTwin(setting: TwinSetting, n: number, budget: Budget): Derivation {
  const result = findTwin(setting, n, budget);
  if (result.kind === 'unknown')
    return { status: 'unfinished', detail: `n = ${n} is open (${result.cause})` };
  if (result.kind === 'none') return { status: 'failed', detail: `there is no twin at n = ${n}` };
  const replay = replayTwin(result.witness);
  if (!replay.ok)
    return { status: 'failed', detail: `the twin at n = ${n} does not replay: ${replay.reason}` };
  return { status: 'holds', detail: `twin at n = ${n}, replayed` };
}

export function deriveLeast(setting: TwinSetting, n: number, budget: Budget): Derivation {
  const below = deriveTwin(setting, n - 1, budget);
  if (below.status !== 'holds') return below;
  const result = findTwin(setting, n, budget);
  if (result.kind === 'unknown')
    return { status: 'unfinished', detail: `n = ${n} is open (${result.cause})` };
  if (result.kind === 'twin') return { status: 'failed', detail: `there is a twin at n = ${n}` };
  return { status: 'holds', detail: `${below.detail}; none at n = ${n}` };
}

function deriveAttained(points: readonly Point[], budget: Budget): Derivation {
  for (const point of points) {
    const setting = makeSetting(point);
    const { status, detail } = deriveTwin(setting, closedFormPerAgent(setting), budget);
    if (status !== 'holds') return { status, detail: `${showPoint(point)}: ${detail}` };
  }
  return { status: 'holds', detail: `twin at n = n_LB, replayed, at ${points.length} points` };
}

function deriveClosedForm(
  points: readonly Point[],
  known: readonly Difference[],
  budget: Budget,
): Derivation {
  const differences: Difference[] = [];
  for (const point of points) {
    const [at, setting] = [showPoint(point), makeSetting(point)];
    const result = leastServers(setting, budget);
    if (result.kind === 'range') return { status: 'unfinished', detail: `${at} is open (${result.cause})` };
    const replay = result.twin && replayTwin(result.twin);
    if (replay && !replay.ok)
      return { status: 'failed', detail: `${at}: the twin does not replay: ${replay.reason}` };
    const paper = closedForm(setting);
    if (paper !== result.minServers) differences.push({ at, paper, derived: result.minServers });
  }
  return compareDifferences(differences, known, points.length);
}
