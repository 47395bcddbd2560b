import { problemFromFile, type ProblemFile } from '../problem-file/problem-file.js';
import type { OutputFile, ProblemFormat } from './export-formats.js';
import { exportProblem } from './export.js';

const SAMPLE: ProblemFile = {
  name: 'Pipewright template',
  units: { flow: 'LPS', length: 'M', diameter: 'MM' },
  limits: { minPressure: 15, maxVelocity: 2.5 },
  catalogue: [
    { diameter: 63, cost: 12, roughness: 140 },
    { diameter: 90, cost: 19, roughness: 140 },
    { diameter: 110, cost: 26, roughness: 140 },
    { diameter: 160, cost: 48, roughness: 140 },
  ],
  sources: [{ id: 'Tank', head: 135, x: 0, y: 300 }],
  junctions: [
    { id: 'A', elevation: 104, demand: 2, x: 400, y: 300 },
    { id: 'B', elevation: 108, demand: 4.5, x: 900, y: 300 },
    { id: 'C', elevation: 101, demand: 3, x: 400, y: 0 },
    { id: 'D', elevation: 103, demand: 5, minPressure: 20, x: 900, y: 0 },
  ],
  links: [
    {
      id: 'Main',
      from: 'Tank',
      to: 'A',
      length: 400,
      existing: { diameter: 110, roughness: 120 },
      allowParallel: true,
    },
    { id: 'AB', from: 'A', to: 'B', length: 500 },
    { id: 'AC', from: 'A', to: 'C', length: 300 },
    { id: 'BD', from: 'B', to: 'D', length: 300 },
    { id: 'CD', from: 'C', to: 'D', length: 500 },
  ],
};

/** A small problem to write over, which designs as it is. */
export function template(format: ProblemFormat = 'XLSX'): Promise<OutputFile> {
  return exportProblem(problemFromFile(SAMPLE), format);
}
