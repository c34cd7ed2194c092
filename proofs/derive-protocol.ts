import type { Budget } from '../checker/base/budget';
import { validForEveryF } from '../checker/questions/check/every-f';
import { curingTime } from '../checker/search/explore/curing';
import { shippedFile } from '../checker/base/files/package-root';
import { readText } from '../checker/base/files/read-text';
import { LIMITS } from '../checker/base/limits';
import { runReplay } from '../checker/witness/replay/replay';
import { tiesIn } from '../checker/witness/replay/ties';
import { shippedSubject, systemOf } from '../checker/protocol/subject';
import { parseWitness } from '../checker/witness/format/parse';
import type { Witness } from '../checker/witness/format/parse';
import { duration, showTicks } from '../model/time';
import type { Derivation } from './claim';
import { witnessName } from './faults';
import type { Fault, Showing } from './faults';
import type { ProtocolClaim } from './protocol-claims';
import { stage } from './stage';

const failed = (detail: string): Derivation => ({ status: 'failed', detail });

export function storedWitness(fault: Fault, showing: Showing): Witness {
  const name = witnessName(fault, showing);
  return parseWitness(readText(shippedFile('proofs', 'witnesses', name), LIMITS.witnessBytes), name);
}

function deriveFault(fault: Fault, showing: Showing, budget: Budget): Derivation {
  const witness = storedWitness(fault, showing);
  const isClaimed =
    witness.kind === 'violation' &&
    JSON.stringify([
      witness.protocol.name,
      witness.protocol.set,
      witness.n,
      witness.f,
      witness.dwell,
      witness.claim.fault,
    ]) ===
      JSON.stringify([fault.protocol, showing.set ?? {}, showing.n, 1, String(showing.dwell), showing.fault]);
  if (!isClaimed) return failed('the stored witness is of another protocol, instance or fault');
  const replay = runReplay(witness, budget);
  if (!replay.ok) return failed(`the witness does not replay: ${replay.reason}`);
  const [tie] = replay.trace ? tiesIn(replay.trace.system, replay.trace.events) : [];
  if (tie) return failed(`the witness rests on a tie: ${tie.what}`);
  if (stage(fault, showing, false, budget).played.bad?.judgement !== showing.fault) {
    return failed('its adversary no longer breaks the printed protocol');
  }
  const { bad, events } = stage(fault, showing, true, budget).played;
  if (bad || !events.some(({ type }) => type === 'readEnded'))
    return failed(`${fault.repair} does not remove it`);
  return { status: 'holds', detail: `${showing.fault}, replayed; ${fault.repair} removes it` };
}

export function deriveProtocolClaim(claim: ProtocolClaim, budget: Budget): Derivation {
  if (claim.kind === 'fault') return deriveFault(claim.fault, claim.showing, budget);
  const system = systemOf(shippedSubject(claim.protocol), {
    n: claim.perAgent + 1,
    f: 1,
    dwell: duration(claim.dwell),
  });
  const cure = curingTime(system, budget);
  const shown = cure === undefined ? 'unbounded' : showTicks(cure, system.resolution);
  if (cure !== claim.cure * system.resolution) return failed(`its curing time is ${shown}`);
  const result = validForEveryF(system, budget);
  if (!result.valid) return failed(result.reason);
  return {
    status: 'holds',
    detail: `${result.states} states at ${system.resolution} ticks per δ; γ = ${shown}`,
  };
}
