import { type TwinSetting, makeSetting } from '../checker/search/twin/setting';
import { toTicks } from '../model/time';
import { type Difference, type Point, showPoint } from './claim';
import { type FormulaTerms, lemmaTerms, tableTerms } from '../checker/questions/bound/closed-form';
import { worstScenario } from './scenario';

/** Where Lemma 1 is not the most servers that any schedule of one agent visits during the read. */
export function hostDifferences(points: readonly Point[]): Difference[] {
  return points.flatMap((point) => {
    const setting = makeSetting(point);
    const [paper, derived] = [tableTerms(point.model, setting).hosts, mostHosts(setting)];
    return paper === derived ? [] : [{ at: showPoint(point), paper, derived }];
  });
}

/** Where a term's closed form is not what its definition gives over all phases of the paper's scenario. */
export function termDifferences(
  term: keyof FormulaTerms,
  source: 'table' | 'lemma',
  points: readonly Point[],
): Difference[] {
  return points.flatMap((point) => {
    const setting = makeSetting(point);
    const paper = (source === 'table' ? tableTerms : lemmaTerms)(point.model, setting)[term];
    const { [term]: derived, phase } = worstScenario(point.model, setting, term);
    return paper === derived ? [] : [{ at: showPoint(point), paper, derived, phase }];
  });
}

/** Tries every instant for every move, backwards from the end of the read. */
function mostHosts(setting: TwinSetting): number {
  const [dwell, read] = [setting.dwell, setting.read].map((length) => toTicks(length, setting.resolution));
  const fromArrival = new Array<number>(read + 1).fill(0);
  for (let arrive = read; arrive > 0; arrive--) {
    fromArrival[arrive] = 1 + Math.max(0, ...fromArrival.slice(arrive + dwell));
  }
  // The host at time 0 may have been one for any time, so the first move is free.
  return 1 + Math.max(...fromArrival);
}
