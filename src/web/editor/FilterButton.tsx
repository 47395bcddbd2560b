import { Funnel } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { counted } from '../text/numbers';
import { capitalised } from '../text/words';
import { Button } from '../ui/Button';
import { DialogButton } from '../ui/Dialog';
import { Check, Field, SelectField } from '../ui/fields';
import { allElements, KINDS } from './model/choice';
import type { Element } from './model/draft';
import { FIELDS } from './model/fields';
import { filtered, having, ID_FIELD, RELATIONS, relationsOf, type Relation } from './model/values';
import type { Editor } from './use-editor';

function Filter({ editor: { draft, chosen, choose }, close }: { editor: Editor; close: () => void }): ReactNode {
  const [isWithin, setWithin] = useState(false);
  const [wanted, setWanted] = useState({ kind: '', label: '', relation: '', text: '' });
  const all = isWithin ? chosen : allElements(draft);
  const kinds = KINDS.filter((kind) => all.some((element) => element.kind === kind));
  const kind = kinds.find((name) => name === wanted.kind) ?? kinds.at(0) ?? 'junction';
  const ofKind = all.filter((element) => element.kind === kind);
  const fields = [...FIELDS[kind], ID_FIELD].filter((field) => having(field, ofKind, draft).length > 0);
  const field = fields.find(({ label }) => label === wanted.label);
  const relations = field ? relationsOf(field) : [];
  const relation = relations.find((name) => name === wanted.relation) ?? relations[0];
  const text = field?.options && !(wanted.text in field.options) ? Object.keys(field.options)[0] : wanted.text;
  const binding = (name: keyof typeof wanted, value: string): object => ({
    value,
    onChange: ({ target }: { target: { value: string } }) => setWanted({ ...wanted, [name]: target.value }),
  });

  function matching(): Element[] {
    try {
      return field ? filtered(draft, ofKind, field, relation, text) : ofKind;
    } catch {
      // The figure is not typed yet.
      return [];
    }
  }
  const matches = matching();

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        choose(matches);
        close();
      }}
    >
      <div className="fields">
        <SelectField
          label="Select"
          options={kinds.map((name) => [name, `${capitalised(name)}s`])}
          {...binding('kind', kind)}
        />
        <SelectField
          label="Whose"
          options={[['', 'All of them'], ...fields.map(({ label }): [string, string] => [label, label])]}
          {...binding('label', field?.label ?? '')}
        />
        {field && (
          <SelectField
            label="Relation"
            options={relations.map((name: Relation) => [name, RELATIONS[name]])}
            {...binding('relation', relation)}
          />
        )}
        {field?.options && <SelectField label="Value" options={field.options} {...binding('text', text)} />}
        {field && !field.options && (
          <Field label="Value" unit={field.unit?.(draft, ofKind[0])} {...binding('text', text)} />
        )}
      </div>
      {chosen.length > 0 && (
        <Check
          label="Only within the selection"
          checked={isWithin}
          onChange={({ target }) => setWithin(target.checked)}
        />
      )}
      <div className="row end">
        <Button onClick={close}>Cancel</Button>
        <Button type="submit" variant="primary" disabled={matches.length === 0}>
          Select {counted(matches.length, kind)}
        </Button>
      </div>
    </form>
  );
}

export function FilterButton({ editor }: { editor: Editor }): ReactNode {
  return (
    <DialogButton label="Filter" title="Select by filter" variant="quiet" icon={Funnel}>
      {(close) => <Filter {...{ editor, close }} />}
    </DialogButton>
  );
}
