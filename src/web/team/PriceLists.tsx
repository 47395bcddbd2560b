import { useState, type ComponentProps, type ReactNode } from 'react';
import { fileInputs } from '../client/files';
import { useList, useLive } from '../client/queries';
import { mutate } from '../client/request';
import {
  PriceListArchiveDocument,
  PriceListCreateDocument,
  PriceListsDocument,
  PriceListUnarchiveDocument,
  type DiameterUnit,
  type HeadLossFormula,
  type ImportWarning,
  type LengthUnit,
  type PriceListsQuery,
  type TeamFragment,
} from '../generated/graphql';
import { PriceTable } from '../scenario/input-tables';
import { COUNT, measuresOf, roughnessIn } from '../text/numbers';
import { DIAMETER_UNITS, FORMULAS, LENGTH_UNITS } from '../text/words';
import { ActionButton } from '../ui/ActionButton';
import { ArchivedBadge, useIncludeArchived } from '../ui/archived';
import { ACTIONS } from '../ui/columns';
import { Dialog, DialogButton, FormDialog } from '../ui/Dialog';
import { Field, SelectField } from '../ui/fields';
import type { FormValues } from '../ui/form-values';
import { Warnings } from '../ui/Notice';
import { Empty } from '../ui/states';
import { ListTable } from '../ui/Table';

/** The most that a select offers. */
const MOST_CHOICES = 200;

export function CurrencyField(props: ComponentProps<'input'>): ReactNode {
  return (
    <Field
      label="Currency"
      name="currency"
      pattern="[A-Z]{3}"
      title="Three capitals, such as EUR"
      placeholder="Such as EUR"
      {...props}
    />
  );
}

export function PriceListField({
  teamId,
  none,
  ...select
}: { teamId: string; none: string } & ComponentProps<'select'>): ReactNode {
  // A guest sees no team.
  const items = useLive(PriceListsDocument, { id: teamId, first: MOST_CHOICES }).team?.priceLists.nodes ?? [];
  if (items.length === 0) return null;
  return (
    <SelectField
      label="Price list"
      name="priceListId"
      options={[['', none], ...items.map(({ id, name }): [string, string] => [id, name])]}
      {...select}
    />
  );
}

export function NewPriceList({ team }: { team: TeamFragment }): ReactNode {
  const [warnings, setWarnings] = useState<ImportWarning[]>([]);
  const messages = (urgent: boolean): string[] =>
    warnings.filter(({ needsAction }) => needsAction === urgent).map(({ message }) => message);
  async function create(values: FormValues): Promise<void> {
    const [file] = await fileInputs(values.files('file'));
    const created = await mutate(PriceListCreateDocument, {
      teamId: team.id,
      name: values.text('name'),
      currency: values.optional('currency'),
      lengthUnit: values.choice<LengthUnit>('lengthUnit'),
      diameterUnit: values.choice<DiameterUnit>('diameterUnit'),
      formula: values.choice<HeadLossFormula>('formula'),
      file,
    });
    setWarnings(created.warnings);
  }
  return (
    <>
      <FormDialog label="New price list" submitLabel="Create price list" onSubmit={create}>
        <Field label="Name" name="name" required />
        <Field
          label="CSV file or workbook"
          name="file"
          type="file"
          accept=".csv,.xlsx"
          required
          hint="One row a size, with the columns diameter, cost and roughness."
        />
        <div className="fields">
          <CurrencyField />
          <SelectField label="Prices are per" name="lengthUnit" options={LENGTH_UNITS} />
          <SelectField label="Diameters are in" name="diameterUnit" options={DIAMETER_UNITS} />
          <SelectField label="Roughness is for" name="formula" options={FORMULAS} />
        </div>
      </FormDialog>
      {warnings.length > 0 && (
        <Dialog title="The price list was created" onClose={() => setWarnings([])}>
          <Warnings title="Action needed" warnings={messages(true)} />
          <Warnings title="From reading the file" warnings={messages(false)} />
        </Dialog>
      )}
    </>
  );
}

type PriceList = NonNullable<PriceListsQuery['team']>['priceLists']['nodes'][number];

function Prices({
  priceList: { entries, currency, formula, lengthUnit, diameterUnit },
}: {
  priceList: PriceList;
}): ReactNode {
  const { length, diameter } = measuresOf({ flow: 'LPS', length: lengthUnit, diameter: diameterUnit });
  const measures = { length, diameter, roughness: roughnessIn(formula, lengthUnit) };
  return <PriceTable catalogue={entries} currency={currency} measures={measures} />;
}

export function PriceLists({ team }: { team: TeamFragment }): ReactNode {
  const variables = { id: team.id, includeArchived: useIncludeArchived() };
  const list = useList(PriceListsDocument, variables, (result) => result.team?.priceLists);
  return (
    <ListTable
      label="Price lists"
      list={list}
      keyOf={({ id }) => id}
      empty={<Empty title="No price lists">Keep pipe sizes and prices here to use them in any scenario.</Empty>}
      columns={[
        {
          header: 'Name',
          cell: (priceList) => (
            <>
              {priceList.name} <ArchivedBadge of={priceList} />
            </>
          ),
        },
        { header: 'Currency', value: ({ currency }) => currency },
        {
          header: 'Units',
          value: ({ diameterUnit, lengthUnit }) =>
            `${DIAMETER_UNITS[diameterUnit]}, priced per ${LENGTH_UNITS[lengthUnit]}`,
        },
        { header: 'Formula', value: ({ formula }) => FORMULAS[formula] },
        { header: 'Sizes', measure: COUNT, value: ({ entries }) => entries.length },
        {
          ...ACTIONS,
          cell: (priceList) => (
            <div className="row end">
              <DialogButton label="Prices" title={priceList.name}>
                {() => <Prices priceList={priceList} />}
              </DialogButton>
              {team.viewerRole !== 'VIEWER' && priceList.archivedAt && (
                <ActionButton act={() => mutate(PriceListUnarchiveDocument, { priceListId: priceList.id })}>
                  Unarchive
                </ActionButton>
              )}
              {team.viewerRole !== 'VIEWER' && !priceList.archivedAt && (
                <FormDialog
                  label="Archive"
                  title={`Archive ${priceList.name}`}
                  submitLabel="Archive price list"
                  onSubmit={() => mutate(PriceListArchiveDocument, { priceListId: priceList.id })}
                >
                  <p>It is no longer offered. Scenarios keep their own copies of its prices.</p>
                </FormDialog>
              )}
            </div>
          ),
        },
      ]}
    />
  );
}
