import { beforeAll, expect, test } from '@jest/globals';
import { problemFileFaults, problemToFile } from '../../src/formats/problem-file/problem-file.js';
import { read } from '../support/epanet-files.ts';
import { wholeModel } from '../support/epanet-runs.ts';

let sound;
beforeAll(async () => (sound = JSON.stringify(problemToFile((await read(wholeModel())).problem))));

function messagesWith(path, value) {
  const [file, steps] = [JSON.parse(sound), path.split('.')];
  const last = steps.pop();
  steps.reduce((part, step) => part[step], file)[last] = value;
  return problemFileFaults(JSON.parse(JSON.stringify(file))).map(({ message }) => message);
}

test.each([
  [
    'junctions.1.demands.0.pattern',
    'x',
    'Junction "B": demands[0].pattern is "x", which is none of operation.patterns.',
  ],
  ['sources.0.headPattern', 'x', 'Source "R": headPattern is "x"'],
  ['sources.0.headPattern', 'trade', 'Source "R": head must be 0'],
  ['pumps.1.speedPattern', 'x', 'Pump "Spare": speedPattern is "x"'],
  ['operation.pumpEnergy.pricePattern', 'x', 'operation.pumpEnergy.pricePattern is "x"'],
  ['sources.1.headPattern', 'tide', 'Source "T": headPattern applies only to a reservoir'],
  ['sources.1.tank.maxLevel', 0.2, 'Source "T": tank.maxLevel is below minLevel.'],
  ['sources.1.head', 57, 'Source "T": head must lie within the tank'],
  ['sources.1.tank.initialLevel', 0.1, 'tank.initialLevel must lie from minLevel to maxLevel.'],
  ['sources.1.tank', 'big', 'Source "T": tank must be an object'],
  ['sources.2.tank.volumeCurve.1.volume', 99, 'tank.volumeCurve must rise'],
  ['sources.2.tank.maxLevel', 5, 'tank.volumeCurve must reach from minLevel to maxLevel.'],
  ['pumps.0.energy.efficiencyCurve.1.flow', 1, 'energy.efficiencyCurve must rise in flow.'],
  ['links.0.initial', { setting: 1 }, 'Link "P1": initial cannot give a setting to a pipe.'],
  ['links.0.given', { diameter: 1, roughness: 1 }, 'Link "P1": given applies only to a link without an existing pipe.'],
  ['operation.times.hydraulicStep', 0, 'operation.times.hydraulicStep must be above 0'],
  ['operation.times.duration', 1.5, 'operation.times.duration must be a whole number'],
  ['operation.times.reportStep', 2, 'operation.times make a run of 86,400 steps; the limit is 20,160.'],
  ['operation.patterns.5.id', 'day', 'Pattern "day": id is already used'],
  ['operation.patterns.0.multipliers', [], 'Pattern "day": multipliers must have an entry'],
  ['operation.patterns.0', null, 'Pattern number 1 must be an object'],
  ['operation.controls.0.link', 'x', 'Control number 1: link is "x", which is no link, pump or valve.'],
  ['operation.controls.0.link', 'P7', 'Control number 1 cannot apply to a pipe with a check valve.'],
  ['operation.controls.0.node', 'x', 'Control number 1: node is "x"'],
  ['operation.controls.0.time', 5, 'Control number 1 needs exactly one of'],
  ['operation.controls.0.below', 5, 'Control number 1 needs exactly one of'],
  ['operation.controls.0.setting', 1, 'has both a status and a setting.'],
  ['operation.controls.0.status', undefined, 'needs a status or a setting.'],
  ['operation.controls.0.status', 'ACTIVE', 'which only a rule gives.'],
  ['operation.controls.1.setting', -1, 'has a negative setting.'],
  [
    'operation.rules.0.conditions.0.attribute',
    'FLOW',
    'Rule "Night": conditions[0].attribute must be one of DEMAND, TIME, CLOCKTIME',
  ],
  ['operation.rules.0.conditions.2.id', 'x', 'Rule "Night": conditions[2].id is "x"'],
  ['operation.rules.0.conditions.2.value', undefined, 'conditions[2].value is missing.'],
  ['operation.rules.0.conditions.2.attribute', 'FILLTIME', 'applies only to a tank.'],
  ['operation.rules.1.conditions.2.relation', '<', 'must be = or <> for a status.'],
  ['operation.rules.0.elseActions.0.link', 'x', 'Rule "Night": elseActions[0].link is "x"'],
  ['operation.leaks.0.link', 'U', 'Leak number 1: link is "U", which is no pipe.'],
  ['epanet.sections.LABELS', ['1 2 a\n[PIPES]'], 'epanet.sections.LABELS[0] must not hold line breaks'],
  ['epanet.sections.TITLE', [' "[PIPES]'], 'must not begin a section'],
  ['epanet.sections.TITLE', ['é'.repeat(600)], 'must be at most 800 bytes'],
  ['epanet.sections.OPTIONS', ['Hydraulics Use x'], 'must not name a file'],
  ['epanet.sections.REPORT', ['"file" x'], 'must not name a file'],
  ['epanet.sections.TIMES', ['Start Clocktime 5'], 'must not set the hydraulics'],
  ['epanet.sections.PIPES', [], 'epanet.sections.PIPES is not a field.'],
])('%s as %j is refused', (path, value, message) => {
  expect(messagesWith(path, value)).toEqual([expect.stringContaining(message)]);
});

test('kept text has a limit', () => {
  const lines = Array(12_000).fill('x'.repeat(750));
  expect(messagesWith('epanet.sections.LABELS', lines)).toEqual([expect.stringContaining('at most 8 MB')]);
});

test('a junction that draws only later must still be joined to a source', () => {
  const junction = { id: 'Far', elevation: 0, demand: 0, demands: [{ base: 1, pattern: 'trade' }] };
  expect(messagesWith('junctions.7', junction)).toEqual([expect.stringContaining('no link leads to it')]);
});

test("a junction's own minimum pressure may be negative", () => {
  expect(messagesWith('junctions.0.minPressure', -2)).toEqual([]);
});
