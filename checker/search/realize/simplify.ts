/** Moves an execution to the coarsest grid and the roundest times on which it keeps its fault, and stays free of ties. */
import type { System } from '../../../model/system';
import { fromTicks } from '../../../model/time';
import type { Effort } from './effort';
import { gridStep, onGrid } from './grid';
import type { Plan } from './plan';
import { GROUPS, allBy, modulo, retimed, shifted } from './retime';
import type { Group, Retiming } from './retime';
import { toFixedPoint } from './shrink';
import type { Edit, Found } from './shrink';

const same = (ticks: number): number => ticks;

/** In a tie-free plan, the odd ticks are for messages. */
const unitOf = ({ tieFree }: Plan): number => (tieFree ? 2 : 1);

/** The plan on another grid, with each group of instants rounded down or up. Stories count from the read, so it is kept. */
function* roundings({ system, plan }: Found, grid: System): Generator<Plan> {
  const unit = unitOf(plan);
  const ratio = (ticks: number): number => (ticks * grid.resolution) / system.resolution;
  const toWhole = system.moves === 'sync' ? 0 : modulo(-plan.reads[0].at, system.resolution);
  const aligned = shifted(system, plan, allBy(toWhole)) as Plan;
  for (let ups = 0; ups < 2 ** GROUPS.length; ups++) {
    yield retimed(aligned, {
      instant: (tick, group) =>
        unit * ((ups >> GROUPS.indexOf(group)) & 1 ? Math.ceil : Math.floor)(ratio(tick) / unit),
      wait: (ticks) => unit * Math.round(ratio(ticks) / unit),
      delay: (ticks) => Math.round(ratio(ticks)),
    });
  }
}

export function movedTo(found: Found, grid: System, effort: Effort): Found | undefined {
  const retry = effort.retry({ ...found, system: grid });
  for (const plan of new Map([...roundings(found, grid)].map((one) => [JSON.stringify(one), one])).values()) {
    const moved = retry(plan);
    if (moved) return moved;
  }
  return undefined;
}

function coarsest(found: Found, effort: Effort): Found {
  const { system, plan } = found;
  const step = gridStep(system) * unitOf(plan);
  // A tie-free delay needs an odd tick strictly inside δ, also for a message that is sent on an odd one.
  const least = step * Math.ceil((plan.tieFree ? 4 : 1) / step);
  // Halves and quarters read better than fifths and sevenths, so the grids double.
  for (let resolution = least; resolution < system.resolution; resolution *= 2) {
    for (const ticks of [resolution, 1.5 * resolution]) {
      const fits = ticks % step === 0 && system.resolution % ticks === 0 && ticks < system.resolution;
      const moved = (ticks === resolution || fits) && movedTo(found, onGrid(system, ticks), effort);
      if (moved) return moved;
    }
  }
  return found;
}

/** The sum of the denominators of all its times, counted from the read. */
function roughness({ resolution }: System, plan: Plan): number {
  let sum = 0;
  const add = (ticks: number): number => (sum += Number(fromTicks(ticks, resolution).d));
  retimed(plan, { instant: (tick) => add(tick - plan.reads[0].at), wait: add, delay: add });
  return sum;
}

/** Each group of instants as one, then each instant, wait and delay by itself. */
function* roundingEdits({ system, plan }: Found): Generator<Edit> {
  const { resolution } = system;
  const rounder =
    (edit: Edit): Edit =>
    (now) => {
      const next = edit(now);
      return next && roughness(system, next) < roughness(system, now) ? next : undefined;
    };
  const instants = new Map<Group, Set<number>>(GROUPS.map((group) => [group, new Set()]));
  const [waits, delays] = [new Set<number>(), new Set<number>()];
  retimed(plan, {
    instant: (tick, group) => (instants.get(group)?.add(tick), tick),
    wait: (ticks) => (waits.add(ticks), ticks),
    delay: (ticks) => (delays.add(ticks), ticks),
  });
  const only = (change: Partial<Retiming>): Edit =>
    rounder((now) => retimed(now, { instant: same, wait: same, delay: same, ...change }));
  for (const unit of [resolution, resolution / 2, resolution / 4].filter((one) => one % unitOf(plan) === 0)) {
    const steps = (ticks: number): number[] =>
      ticks % unit === 0 ? [] : [-modulo(ticks, unit), modulo(-ticks, unit)];
    for (const [group, ticks] of instants) {
      if (group === 'reads') continue;
      for (const by of new Set([...ticks].flatMap((tick) => steps(tick - plan.reads[0].at))))
        yield rounder((now) => shifted(system, now, { ...allBy(0), [group]: by }));
      for (const from of ticks)
        for (const by of steps(from - plan.reads[0].at).filter((one) => from + one >= 0))
          yield only({ instant: (tick, of) => (of === group && tick === from ? tick + by : tick) });
    }
    for (const from of waits)
      for (const by of steps(from)) yield only({ wait: (ticks) => (ticks === from ? ticks + by : ticks) });
    for (const from of delays)
      for (const by of steps(from)) yield only({ delay: (ticks) => (ticks === from ? ticks + by : ticks) });
  }
}

/** Round times may fit a coarser grid, so the two take turns. */
export function simplified(found: Found, effort: Effort): Found {
  const coarse = coarsest(found, effort);
  const round = toFixedPoint(coarse, roundingEdits, effort.retry(coarse));
  return round === coarse ? round : simplified(round, effort);
}
