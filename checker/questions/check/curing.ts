import { SHIPPED } from '../../../model/protocols';
import { READ } from '../../../model/system';
import type { Scale } from '../../../model/system';
import { duration, fromTicks } from '../../../model/time';
import type { Budget } from '../../base/budget';
import { InputError } from '../../base/errors';
import { curingTime } from '../../search/explore/curing';
import { shippedSubject, systemOf } from '../../protocol/subject';
import type { Subject } from '../../protocol/subject';
import { leastServers, makeSetting } from '../../search/twin/bound';
import type { SettingOptions } from '../../search/twin/bound';
import { rangeOf } from '../../search/twin/result';
import type { Curing } from './outcome';

function twinsReach(options: SettingOptions, budget: Budget): number | undefined {
  try {
    return rangeOf(leastServers(makeSetting(options), budget)).atLeast;
  } catch (error) {
    // Twins say nothing of a read shorter than 2δ, and have limits of their own.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** `scale` is where the bound is taken, and `measuredAt` where the protocol is run. */
export function curingOf(subject: Subject, scale: Scale, budget: Budget, measuredAt = scale): Curing {
  const system = systemOf(subject, measuredAt);
  const ticks = curingTime(system, budget);
  if (ticks === undefined) return { protocol: subject.name };
  const cure = fromTicks(ticks, system.resolution);
  const read = fromTicks(system.rounds[READ].wait, system.resolution);
  const atLeast = twinsReach(
    { model: subject.protocol.model, f: scale.f, dwell: scale.dwell, cure, read },
    budget,
  );
  return { protocol: subject.name, cure, atLeast };
}

/** The shipped protocols of a model that are not printed ones. No timer of theirs depends on Δ, so Δ = δ is run. */
export function shippedCuring(model: string, scale: Scale, budget: Budget): Curing[] {
  return SHIPPED.filter(({ repairs }) => Object.values(repairs).every(Boolean))
    .map(({ name }) => shippedSubject(name))
    .filter(({ protocol }) => protocol.model === model && !protocol.writer)
    .map((subject) => curingOf(subject, scale, budget, { ...scale, dwell: duration(1) }));
}
