import { workerOf } from '../checker/base/pool';
import type { Derivation } from './claim';
import { deriveBoundClaim } from './derive-bound';
import { deriveProtocolClaim } from './derive-protocol';
import type { Claim } from './prove';

export default workerOf<Claim, Derivation>((claim, budget) =>
  claim.kind === 'valid' || claim.kind === 'fault'
    ? deriveProtocolClaim(claim, budget)
    : deriveBoundClaim(claim, budget),
);
