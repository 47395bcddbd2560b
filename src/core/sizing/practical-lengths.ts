// Moves each joint downstream to the next place that the rules allow, so that the pipe only gets wider.
import { pieceOf, type Piece, type Pipe } from './sizing.js';

export interface LengthRules {
  minSegmentLength: number;
  segmentRounding: number;
}

/** EPANET cannot solve a pipe much shorter than this many metres, whatever the user allows. */
const SHORTEST_SEGMENT = 0.001;
const NOISE = 1e-9;

export function withPracticalLengths(pipe: Pipe, { minSegmentLength, segmentRounding }: LengthRules): Pipe {
  if (pipe.length < 2) return pipe;
  const shortest = Math.max(minSegmentLength, SHORTEST_SEGMENT);
  const total = pipe.reduce((sum, piece) => sum + piece.length, 0);
  const pieces: Piece[] = [];
  let [laid, wanted] = [0, 0];
  for (const piece of pipe.toReversed()) {
    wanted += piece.length;
    if (wanted <= laid + NOISE) continue;
    const earliest = Math.max(wanted, laid + shortest);
    const rounded = segmentRounding > 0 ? Math.ceil((earliest - NOISE) / segmentRounding) * segmentRounding : earliest;
    const joint = total - rounded < shortest - NOISE ? total : rounded;
    pieces.unshift(pieceOf(piece, joint - laid));
    laid = joint;
  }
  return pieces;
}
