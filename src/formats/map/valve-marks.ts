// Where a drawing's isolation valves stand.
import type { Design } from '../../core/network/design.js';
import { hasValveAt } from '../../core/network/isolation.js';
import type { Link, Point } from '../../core/network/problem.js';
import type { Drawing } from './drawing.js';

/** Of a pipe's first straight stretch. */
const FARTHEST_SHARE = 0.25;

export interface ValveMark {
  pipe: Link;
  nodeId: string;
  isNew: boolean;
  /** On the pipe's path, at most so far from the node. */
  placeOn: (path: Point[], distance?: number) => Point;
}

export function valveMarksOf({ built, noteOn }: Drawing, design: Design | undefined): ValveMark[] {
  const added = new Set(
    design?.isolationValves?.map(({ linkId, nodeId, pipe }) => JSON.stringify([linkId, nodeId, pipe])),
  );
  return built.links.flatMap((pipe) => {
    const { linkId, kind } = noteOn(pipe);
    const ends = (['FROM', 'TO'] as const).filter((end) => hasValveAt(pipe.isolationValves, end));
    return (design && kind === 'candidate' ? [] : ends).map((end): ValveMark => {
      const nodeId = end === 'FROM' ? pipe.from : pipe.to;
      const placeOn: ValveMark['placeOn'] = (path, distance = Infinity) => {
        const [a, b] = end === 'FROM' ? path : path.toReversed();
        const share = Math.min(FARTHEST_SHARE, distance / Math.hypot(b.x - a.x, b.y - a.y));
        return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
      };
      return {
        pipe,
        nodeId,
        placeOn,
        isNew: (kind !== 'existing' && kind !== 'lined') || added.has(JSON.stringify([linkId, nodeId, 'EXISTING'])),
      };
    });
  });
}
