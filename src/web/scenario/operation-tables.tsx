import type { ReactNode } from 'react';
import { Line, type Pixel } from '../charts/marks';
import { allNodes, useImmutable } from '../client/queries';
import { ControlsDocument, RulesDocument } from '../generated/graphql';
import { LINK_ID } from '../map/selection';
import { COLORS } from '../map/symbols';
import { controlInWords, ruleInWords } from '../network/controls';
import type { Network } from '../network/network';
import { COUNT, counted, RATIO, sum } from '../text/numbers';
import { duration } from '../text/run-times';
import { PagedTable } from '../ui/PagedTable';
import { Empty } from '../ui/states';
import { usePatterns, type StoredNetwork, type Pattern } from './patterns';

const SHAPE = { width: 240, height: 28 };

const leastOf = ({ multipliers }: Pattern): number => multipliers.reduce((a, b) => Math.min(a, b), Infinity);
const greatestOf = ({ multipliers }: Pattern): number => multipliers.reduce((a, b) => Math.max(a, b), -Infinity);

function PatternShape({ pattern }: { pattern: Pattern }): ReactNode {
  const { width, height } = SHAPE;
  const { id, multipliers } = pattern;
  const [low, high] = [Math.min(0, leastOf(pattern)), Math.max(0, greatestOf(pattern))];
  const points = multipliers.flatMap((multiplier, step) =>
    [step, step + 1].map((end): Pixel => [
      (width * end) / multipliers.length,
      height - 1 - ((height - 2) * (multiplier - low)) / (high - low || 1),
    ]),
  );
  return (
    <svg {...SHAPE} className="pattern-shape" role="img" aria-label={`The multipliers of pattern ${id}`}>
      <Line points={points} stroke={{ color: COLORS.blue, width: 1.25 }} />
    </svg>
  );
}

/** What follows each pattern, such as "the demand of 12 junctions". */
function usesOf({ junctions, sources, devices }: Network): (patternId: string) => string | undefined {
  const tally = (ids: (string | null | undefined)[]): Map<unknown, number> =>
    ids.reduce((counts, id) => counts.set(id, (counts.get(id) ?? 0) + 1), new Map<unknown, number>());
  const uses = [
    [
      'Demand',
      'junction',
      tally(junctions.flatMap(({ demands }) => [...new Set(demands?.map(({ pattern }) => pattern))])),
    ],
    ['Head', 'source', tally(sources.map(({ headPattern }) => headPattern))],
    ['Speed', 'pump', tally(devices.map((device) => (device.kind === 'pump' ? device.speedPattern : undefined)))],
  ] as const;
  return (id) =>
    uses
      .flatMap(([what, noun, counts]) => (counts.has(id) ? `${what} of ${counted(counts.get(id) ?? 0, noun)}` : []))
      .join('. ') || undefined;
}

export function PatternTable(stored: StoredNetwork): ReactNode {
  const { network } = stored;
  const patterns = [...usePatterns(stored).values()];
  const step = network.operation?.times.patternStep ?? 0;
  const usesInWords = usesOf(network);
  return (
    <PagedTable
      label="Patterns"
      rows={patterns}
      empty={<Empty title="No patterns">Every demand and head is constant.</Empty>}
      columns={[
        { header: 'Pattern', value: (pattern) => pattern.id },
        { header: 'Multiplies', layout: 'wrap', value: (pattern) => usesInWords(pattern.id) },
        { header: 'Shape', cell: (pattern) => <PatternShape pattern={pattern} /> },
        { header: 'Repeats after', cell: ({ multipliers }) => duration(step * multipliers.length) },
        { header: 'Least', measure: RATIO, value: leastOf },
        { header: 'Mean', measure: RATIO, value: ({ multipliers }) => sum(multipliers, Number) / multipliers.length },
        { header: 'Greatest', measure: RATIO, value: greatestOf },
      ]}
    />
  );
}

export function ControlTables({ networkVersionId: id, network }: StoredNetwork): ReactNode {
  const [controls, rules] = useImmutable(['controls and rules', id], () =>
    Promise.all([
      allNodes(ControlsDocument, { id }, ({ networkVersion }) => networkVersion?.model.operation?.controls),
      allNodes(RulesDocument, { id }, ({ networkVersion }) => networkVersion?.model.operation?.rules),
    ]),
  );
  if (controls.length + rules.length === 0) return <Empty title="No controls or rules" />;
  return (
    <>
      {controls.length > 0 && (
        <PagedTable
          label="Controls"
          rows={controls}
          columns={[
            { header: 'Control', measure: COUNT, layout: 'narrow', value: ({ number }) => number },
            { ...LINK_ID, header: 'Acts on', value: ({ link }) => link },
            { header: 'What it does', layout: 'wrap', value: (control) => controlInWords(control, network) },
          ]}
        />
      )}
      {rules.length > 0 && (
        <div className={controls.length > 0 ? 'ruled' : undefined}>
          <PagedTable
            label="Rules"
            rows={rules}
            columns={[
              { header: 'Rule', value: (rule) => rule.id },
              { header: 'What it does', layout: 'wrap', value: (rule) => ruleInWords(rule, network) },
              { header: 'Priority', measure: RATIO, value: ({ priority }) => priority },
            ]}
          />
        </div>
      )}
    </>
  );
}
