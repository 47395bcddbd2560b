import { Plus, Trash2 } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { useImmutable } from '../../client/queries';
import type { VersionFragment } from '../../generated/graphql';
import type { Junction, Network } from '../../network/network';
import { RATIO, type Measure } from '../../text/numbers';
import { Boundary } from '../../ui/Boundary';
import { Button } from '../../ui/Button';
import type { Column } from '../../ui/columns';
import { FormDialog } from '../../ui/Dialog';
import { Field, NumberField, SelectField } from '../../ui/fields';
import type { FormValues } from '../../ui/form-values';
import { PagedTable } from '../../ui/PagedTable';
import { Empty } from '../../ui/states';
import { loadingJunctions } from '../loading-junctions';
import { limitsIn } from '../ProblemSummary';
import type { DraftProps } from './draft';
import { inputColumn } from './editors';
import { figuresOf, isBlank } from './figures';
import { JUNCTION_FIELDS, newLoading, type JunctionFigures, type LoadingDraft } from './loading-draft';

/** What a problem without loadings calls its own demands. */
const BASE_ID = 'base';

interface LoadingProps {
  network: Network;
  versionId: string;
  loading: LoadingDraft;
  change: (changes: Partial<LoadingDraft>) => void;
}

function useStoredJunctions(versionId: string, { id, isNew }: LoadingDraft): Map<string, JunctionFigures> {
  return useImmutable(['loading junctions', versionId, id, isNew], async () => {
    if (isNew) return new Map<string, JunctionFigures>();
    const junctions = await loadingJunctions(versionId, id);
    return new Map(junctions.map((junction) => [junction.id, figuresOf(JUNCTION_FIELDS, junction)]));
  });
}

function LoadingJunctions({ network: { junctions, measures }, versionId, loading, change }: LoadingProps): ReactNode {
  const stored = useStoredJunctions(versionId, loading);
  const rows = useMemo(
    () => junctions.toSorted((a, b) => Number(stored.has(b.id)) - Number(stored.has(a.id))),
    [junctions, stored],
  );
  const differing = loading.junctions ?? stored;
  const ownOf = (id: string): JunctionFigures => differing.get(id) ?? figuresOf(JUNCTION_FIELDS);
  const column = (header: string, measure: Measure, field: keyof JunctionFigures): Column<Junction> =>
    inputColumn(header, measure, ({ id }) => ({
      label: `junction ${id}`,
      value: ownOf(id)[field],
      set: (value) => change({ junctions: new Map(differing).set(id, { ...ownOf(id), [field]: value }) }),
    }));
  return (
    <PagedTable
      label="Junctions under the loading"
      rows={rows}
      keyOf={({ id }) => id}
      isCurrent={({ id }) => !isBlank(ownOf(id))}
      columns={[
        { header: 'Junction', value: ({ id }) => id },
        column('Demand', measures.flow, 'demand'),
        column('Extra demand', measures.flow, 'extraDemand'),
        column('Minimum', measures.head, 'minPressure'),
        column('Maximum', measures.head, 'maxPressure'),
      ]}
    />
  );
}

function LoadingFigures({ network: { measures }, loading: { figures }, change }: LoadingProps): ReactNode {
  const fields = [
    { name: 'demandFactor', label: 'Demand factor', measure: RATIO, placeholder: '1' },
    { name: 'hoursPerYear', label: 'Hours a year', measure: RATIO, placeholder: undefined },
    ...limitsIn(measures).map((limit) => ({
      ...limit,
      label: `Its ${limit.label.toLowerCase()}`,
      placeholder: "The scenario's",
    })),
  ] as const;
  return (
    <div className="filters">
      {fields.map(({ name, label, measure, placeholder }) => (
        <NumberField
          key={name}
          {...{ label, placeholder }}
          unit={measure.unit}
          min={0}
          value={figures[name]}
          onChange={({ target }) => change({ figures: { ...figures, [name]: target.value } })}
        />
      ))}
    </div>
  );
}

export function LoadingEditor({
  network,
  draft,
  update,
  version,
}: DraftProps & { version: VersionFragment }): ReactNode {
  const { loadings } = draft;
  const [chosenId, choose] = useState<string>();
  const loading = loadings.find(({ id }) => id === chosenId) ?? loadings.at(0);

  function add(values: FormValues): void {
    const id = values.text('id').trim();
    if (loadings.some((other) => other.id === id)) throw new Error(`There is a loading "${id}" already.`);
    // Without a run, a first loading would otherwise take the place of the everyday demands.
    const needsBase = loadings.length === 0 && id !== BASE_ID && version.problem.checkedFor !== 'WHOLE_RUN';
    update({ loadings: [...loadings, ...(needsBase ? [newLoading(BASE_ID)] : []), newLoading(id)] });
    choose(id);
  }

  const adding = (
    <FormDialog label="Add a loading" icon={Plus} submitLabel="Add" onSubmit={add}>
      <Field label="Name of the loading" name="id" required placeholder="Such as peak or night" />
    </FormDialog>
  );
  if (!loading) {
    return (
      <Empty title="No loadings" action={adding}>
        A loading is another state of demand that designs must meet, with limits of its own.
      </Empty>
    );
  }
  const change = (changes: Partial<LoadingDraft>): void =>
    update({ loadings: loadings.map((each) => (each === loading ? { ...each, ...changes } : each)) });
  const props = { network, versionId: version.id, loading, change };
  return (
    <>
      <div className="filters">
        <SelectField
          label="Loading"
          options={loadings.map(({ id }): [string, string] => [id, id])}
          value={loading.id}
          onChange={({ target }) => choose(target.value)}
        />
        {adding}
        <Button icon={Trash2} onClick={() => update({ loadings: loadings.filter((each) => each !== loading) })}>
          Remove this loading
        </Button>
      </div>
      <LoadingFigures {...props} />
      <Boundary key={loading.id}>
        <LoadingJunctions {...props} />
      </Boundary>
    </>
  );
}
