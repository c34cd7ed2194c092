/** Finds a form of an execution that rests on no tie, on a finer grid. */
import { refine } from '../../../model/system';
import type { System } from '../../../model/system';
import { tiesIn } from '../../witness/replay/ties';
import { climb } from './climb';
import type { PlanSource } from './climb';
import type { Effort } from './effort';
import type { Plan } from './plan';
import { allBy, scaled, shifted } from './retime';
import type { Found } from './shrink';

/** Fine ticks to a coarse one. They leave room for timers, moves and arrivals on ticks of their own. */
const factorsFor = ({ resolution }: System): number[] => (resolution > 24 ? [2, 4] : [4, 8]);

/** The same plan on a grid `factor` times as fine, with moves and writes some ticks off the timers and the reads. */
function refined(fine: System, plan: Plan, factor: number, moves: number, writes: number): Plan | undefined {
  const offsets = { ...allBy(factor), moves: factor + moves, writes: factor + writes };
  return shifted(fine, { ...scaled(plan, factor), tieFree: true }, offsets);
}

export function untied(found: Found, effort: Effort): Found | undefined {
  const writesMove = found.plan.writes.length > 0 && !found.system.writer.waitsForMove;
  for (const factor of factorsFor(found.system)) {
    const system = refine(found.system, factor);
    const retry = effort.retry({ ...found, system });
    for (const moves of [-2, 2]) {
      for (const writes of writesMove ? [-2, 0, 2, -4, 4] : [0]) {
        const plan = refined(system, found.plan, factor, moves, writes);
        const result = plan && retry(plan);
        if (result) return result;
      }
    }
  }
  return undefined;
}

/** Searches afresh among tie-free plans, for when the plan that was found really needs its tie. */
export function huntUntied(coarse: System, source: PlanSource, effort: Effort): Found | undefined {
  const factor = Math.max(...factorsFor(coarse));
  const system = refine(coarse, factor);
  return climb(source, effort, (drawn) => {
    const plan = refined(system, drawn, factor, -2, -2) as Plan;
    const played = effort.play(system, plan);
    return played.bad && tiesIn(system, played.events).length === 0
      ? { system, plan, played }
      : played.margin;
  });
}
