// What is archived is left out of lists until it is asked for, and is marked wherever it appears.
import type { ReactNode } from 'react';
import { Check } from './fields';
import { Badge } from './Notice';
import { useAddress } from './use-address';

export const useIncludeArchived = (): boolean => Boolean(useAddress()[0].archived);

export function ShowArchived(): ReactNode {
  const [{ archived }, change] = useAddress();
  return (
    <Check
      label="Show archived"
      defaultChecked={Boolean(archived)}
      onChange={({ target }) => change({ archived: target.checked ? 'yes' : undefined })}
    />
  );
}

/** `kind` is for a page that is about something else. */
export function ArchivedBadge({ of, kind }: { of: { archivedAt?: string | null }; kind?: string }): ReactNode {
  return of.archivedAt && <Badge tone="warning">{kind ? `Archived ${kind}` : 'Archived'}</Badge>;
}
