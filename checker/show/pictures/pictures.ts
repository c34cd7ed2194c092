/** The files that show a witness. The same witness always gives the same text. */
import type { Replayed } from '../../witness/replay/replay';
import type { Diagram } from './diagram/diagram';
import { twinDiagram } from './diagram/twin';
import { violationDiagram } from './diagram/violation';
import { twinTraces } from './itf/twin';
import { violationTrace } from './itf/violation';
import { layOut } from './layout/layout';
import { toHtml } from './render/html';
import { toSvg } from './render/svg';
import { toTikz } from './render/tikz';

/** Every name that `picturesOf` may give. */
export const PICTURE_NAMES = [
  'witness.svg',
  'witness.html',
  'witness.tex',
  'witness.itf.json',
  'witness.0.itf.json',
  'witness.1.itf.json',
] as const;

export function diagramOf({ witness, trace }: Replayed): Diagram {
  return trace ? violationDiagram(witness, trace) : twinDiagram(witness);
}

function tracesOf({ witness, trace }: Replayed): Record<string, string> {
  if (trace) return { 'witness.itf.json': violationTrace(witness, trace) };
  return Object.fromEntries(twinTraces(witness).map((text, held) => [`witness.${held}.itf.json`, text]));
}

/** Text by file name. */
export function picturesOf(replayed: Replayed): Record<string, string> {
  const diagram = diagramOf(replayed);
  return {
    'witness.svg': toSvg(layOut(diagram, 'image')),
    'witness.html': toHtml(diagram),
    'witness.tex': toTikz(layOut(diagram, 'figure')),
    ...tracesOf(replayed),
  };
}
