import { ArrowLeftRight, X } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { titleOf } from '../network/element-facts';
import { counted, quantity, sum } from '../text/numbers';
import { capitalised } from '../text/words';
import { Button, IconButton } from '../ui/Button';
import { Disclosure, Field as TextField, SelectField } from '../ui/fields';
import { ErrorNotice } from '../ui/Notice';
import { inWords, KINDS } from './model/choice';
import { isNode, type Edit, type Element } from './model/draft';
import { FIELDS, type Field } from './model/fields';
import { GROUND_ORIGINS } from './model/measuring';
import { withReversed } from './model/reshaping';
import {
  having,
  sharedValue,
  TOTAL_DEMAND,
  totalDemand,
  typedInto,
  withTotalDemand,
  withValues,
  type Typed,
} from './model/values';
import type { Editor } from './use-editor';

const MIXED = 'Mixed';

/** Takes effect on Enter, or when it is left. */
function Entry({
  value,
  onEnter,
  ...field
}: { value: string; onEnter: (text: string) => void } & ComponentProps<typeof TextField>): ReactNode {
  const [text, setText] = useState<string>();
  function enter(): void {
    if (text !== undefined) onEnter(text);
    setText(undefined);
  }
  return (
    <TextField
      {...field}
      value={text ?? value}
      onChange={({ target }) => setText(target.value)}
      onBlur={enter}
      onKeyDown={({ key }) => key === 'Enter' && enter()}
    />
  );
}

/** The fields of elements of one kind. A state that still needs a size waits for it. */
function KindFields({ editor: { draft, apply }, elements }: { editor: Editor; elements: Element[] }): ReactNode {
  const [waiting, setWaiting] = useState<Typed>({});
  const [error, setError] = useState<Error>();
  const [first] = elements;
  const shown = typedInto(draft, elements, waiting);
  const fields = FIELDS[first.kind].filter((field) => having(field, shown, draft).length > 0);
  const junctions = elements.filter((element) => element.kind === 'junction');

  function attempt(edit: () => Edit): void {
    try {
      apply(edit());
      setWaiting({});
      setError(undefined);
    } catch (fault) {
      setError(fault as Error);
    }
  }

  function set(label: string, text: string): void {
    attempt(() => {
      const typed = { ...waiting, [label]: text };
      // This throws for a figure that is no good, which must not wait.
      typedInto(draft, elements, typed);
      setWaiting(typed);
      return withValues(draft, elements, typed);
    });
  }

  function control(field: Field): ReactNode {
    const { label, options, blank } = field;
    const owners = having(field, shown, draft);
    const value = sharedValue(field, owners, draft);
    if (options) {
      return (
        <SelectField
          key={label}
          label={label}
          options={value === undefined ? { [MIXED]: MIXED, ...options } : options}
          value={value === undefined ? MIXED : (value ?? '')}
          onChange={({ target }) => set(label, target.value)}
        />
      );
    }
    const isEstimate = label === 'Elevation' && elements.length === 1 && first.kind === 'junction' && first.groundFrom;
    return (
      <Entry
        key={label}
        label={label}
        unit={field.unit?.(draft, owners[0])}
        hint={isEstimate ? capitalised(GROUND_ORIGINS[isEstimate]) : undefined}
        inputMode={field.isText ? undefined : 'decimal'}
        placeholder={value === undefined ? MIXED : blank}
        value={String(typeof value === 'number' ? Number(value.toPrecision(8)) : (value ?? ''))}
        onEnter={(text) => set(label, text)}
      />
    );
  }

  return (
    <>
      <div className="fields">
        {fields.filter(({ isRare }) => !isRare).map(control)}
        {junctions.length > 1 && (
          <Entry
            label={TOTAL_DEMAND}
            unit={draft.measures.flow.unit}
            inputMode="decimal"
            value={String(Number(totalDemand(junctions).toPrecision(6)))}
            onEnter={(text) => attempt(() => withTotalDemand(draft, junctions, text))}
          />
        )}
      </div>
      {error && <ErrorNotice error={error} />}
      {fields.some(({ isRare }) => isRare) && (
        <Disclosure summary="More">
          <div className="fields">{fields.filter(({ isRare }) => isRare).map(control)}</div>
        </Disclosure>
      )}
    </>
  );
}

function Kind({ editor, elements }: { editor: Editor; elements: Element[] }): ReactNode {
  const { draft, chosen } = editor;
  const [first] = elements;
  const length = sum(elements, (element) => (element.kind === 'link' ? element.length : 0));
  const name = counted(elements.length, first.kind);
  return (
    <section className="stack" aria-label={capitalised(`${first.kind}s`)}>
      {elements.length < chosen.length && (
        <header className="row spread">
          <h3>{name}</h3>
          <button type="button" className="link" onClick={() => editor.choose(elements)}>
            Select only {elements.length > 1 ? 'these' : 'this'}
          </button>
        </header>
      )}
      {elements.length > 1 && length > 0 && <p className="muted">{quantity(length, draft.measures.length)} in all.</p>}
      {elements.length === 1 && !isNode(first) && (
        <div className="row spread">
          <span className="muted">
            From {first.from} to {first.to}
          </span>
          <Button icon={ArrowLeftRight} onClick={() => editor.apply(withReversed(draft, [first]))}>
            Reverse
          </Button>
        </div>
      )}
      <KindFields key={elements.map(({ id }) => id).join()} {...{ editor, elements }} />
    </section>
  );
}

export function SelectionPanel({ editor }: { editor: Editor }): ReactNode {
  const { chosen } = editor;
  return (
    <>
      <header className="row spread">
        <h2 aria-live="polite">{chosen.length === 1 ? titleOf(chosen[0]) : inWords(chosen)}</h2>
        <IconButton icon={X} label="Clear the selection" onClick={() => editor.choose([])} />
      </header>
      {KINDS.map((kind) => {
        const elements = chosen.filter((element) => element.kind === kind);
        return elements.length > 0 && <Kind key={kind} {...{ editor, elements }} />;
      })}
    </>
  );
}
