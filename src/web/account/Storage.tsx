import type { ReactNode } from 'react';
import { useList, useLive, type List } from '../client/queries';
import { mutate } from '../client/request';
import {
  ServerStorageDocument,
  ServerUpdateDocument,
  TeamStorageDocument,
  ThinningPolicyDocument,
  type StoragePageFragment,
} from '../generated/graphql';
import { moment } from '../text/dates';
import { counted, type Measure } from '../text/numbers';
import type { Column } from '../ui/columns';
import { FormDialog } from '../ui/Dialog';
import { NumberField } from '../ui/fields';
import { Card } from '../ui/Page';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';

type Row = StoragePageFragment['nodes'][number];

const MEGABYTES: Measure = { unit: 'MB', decimals: 2 };
const SIZES = {
  Inputs: 'inputBytes',
  Results: 'resultBytes',
  'Events and trees': 'runLogBytes',
  Total: 'totalBytes',
} as const;

function StorageCard({
  list,
  first = [],
  actions,
}: {
  list: List<Row>;
  first?: Column<Row>[];
  actions?: ReactNode;
}): ReactNode {
  const days = useLive(ThinningPolicyDocument, {}).server.thinRunsAfterDays;
  return (
    <Card title="Storage" actions={actions}>
      <p className="padded">
        {days
          ? `A run's events and candidate trees are thinned ${counted(days, 'day')} after it ends. Designs stay whole.`
          : 'Runs are never thinned.'}
      </p>
      <ListTable
        label="Storage by project"
        list={list}
        keyOf={({ projectId }) => projectId}
        empty={<Empty title="Nothing measured yet">A worker measures new projects each minute.</Empty>}
        columns={[
          ...first,
          { header: 'Project', layout: 'wrap', value: ({ projectName }) => projectName },
          ...Object.entries(SIZES).map(([header, size]) => ({
            header,
            measure: MEGABYTES,
            value: (row: Row) => row[size] / 2 ** 20,
          })),
          { header: 'Measured', value: ({ measuredAt }) => moment(measuredAt) },
        ]}
      />
    </Card>
  );
}

export function TeamStorage({ teamId }: { teamId: string }): ReactNode {
  return <StorageCard list={useList(TeamStorageDocument, { id: teamId }, ({ team }) => team?.storage)} />;
}

export function ServerStorage(): ReactNode {
  const days = useLive(ThinningPolicyDocument, {}).server.thinRunsAfterDays;
  const list = useList(ServerStorageDocument, {}, ({ storage }) => storage);
  const thinning = (
    <FormDialog
      label="Thin old runs"
      submitLabel="Save"
      onSubmit={(values) => mutate(ServerUpdateDocument, { thinRunsAfterDays: values.number('days') ?? null })}
    >
      <p>
        A thinned run keeps its inputs, its design and its last tree, and loses the steps of its search for good. This
        applies to every team, and to runs that have ended already.
      </p>
      <NumberField
        label="Days after a run ends"
        name="days"
        min={1}
        step={1}
        defaultValue={days ?? ''}
        hint="Left empty, runs are never thinned."
      />
    </FormDialog>
  );
  return (
    <StorageCard
      list={list}
      first={[{ header: 'Team', layout: 'wrap', value: ({ teamName }) => teamName }]}
      actions={thinning}
    />
  );
}
