import type { ReactNode, SubmitEvent } from 'react';
import { useAction } from '../client/use-action';
import { Button } from './Button';
import { FormValues } from './form-values';
import { ErrorNotice } from './Notice';

export interface FormProps {
  submitLabel: string;
  /** Whatever it throws is shown above the buttons, and the fields keep what was typed. */
  onSubmit: (values: FormValues) => unknown;
  children?: ReactNode;
}

interface Props extends FormProps {
  disabled?: boolean;
  /** A button that submits and does more. It is the main one, and `onSubmit` finds `name` checked. */
  further?: { label: string; name: string; disabled?: boolean };
  onDone?: (form: HTMLFormElement) => void;
  onCancel?: () => void;
}

export function Form({ submitLabel, onSubmit, disabled, further, onDone, onCancel, children }: Props): ReactNode {
  const { mutate, isPending, error } = useAction(onSubmit);

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    mutate(new FormValues(form, event.nativeEvent.submitter), { onSuccess: () => onDone?.(form) });
  }

  return (
    <form className="stack" onSubmit={submit}>
      {children}
      {error && <ErrorNotice error={error} />}
      <div className="row end">
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button
          type="submit"
          variant={further ? 'plain' : 'primary'}
          disabled={disabled || isPending}
          aria-busy={isPending}
        >
          {submitLabel}
        </Button>
        {further && (
          <Button
            type="submit"
            variant="primary"
            name={further.name}
            disabled={disabled || further.disabled || isPending}
            aria-busy={isPending}
          >
            {further.label}
          </Button>
        )}
      </div>
    </form>
  );
}
