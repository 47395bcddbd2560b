import { X } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Boundary } from '../ui/Boundary';
import { IconButton } from '../ui/Button';
import { useAddress } from '../ui/use-address';
import type { Selection } from './geometry';

const addressOf = (selection?: Selection): Record<string, string | undefined> => ({
  node: undefined,
  link: undefined,
  ...(selection && { [selection.kind]: selection.id }),
});

/** A time in the model's run, to a third of a second. It takes the place of a loading. */
export const addressOfTime = (hours: number): Record<string, string | undefined> => ({
  loading: undefined,
  hours: `${Number(hours.toFixed(4))}`,
});

/** The selected element, kept in the address as `?node=` or `?link=`. */
export function useSelection(): [Selection | undefined, (selection: Selection | undefined) => void] {
  const [{ node, link }, change] = useAddress();
  const selection = useMemo((): Selection | undefined => {
    if (node) return { kind: 'node', id: node };
    return link ? { kind: 'link', id: link } : undefined;
  }, [node, link]);
  return [selection, (next) => change(addressOf(next))];
}

interface ElementLinkProps extends Selection {
  loadingId?: string;
  /** Into the model's run. */
  hours?: number | null;
  /** In place of the id. */
  children?: ReactNode;
}

/** An id that selects its element, under the loading or at the time if one is given, and brings the map into view. */
export function ElementLink({ kind, id, loadingId, hours, children = id }: ElementLinkProps): ReactNode {
  const [, change] = useAddress();
  function show(): void {
    const state = typeof hours === 'number' ? addressOfTime(hours) : loadingId && { loading: loadingId };
    change({ ...addressOf({ kind, id }), ...state });
    document.querySelector('.workspace')?.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
  }
  return (
    <button type="button" className="link" onClick={show}>
      {children}
    </button>
  );
}

/** Table columns whose ids are such links. */
export const LINK_ID = { header: 'Link', show: (id: string) => <ElementLink kind="link" id={id} /> };
export const JUNCTION_ID = { header: 'Junction', show: (id: string) => <ElementLink kind="node" id={id} /> };
export const SOURCE_ID = { ...JUNCTION_ID, header: 'Source' };

/** A map beside its panel. */
export function Workspace({ map, children }: { map: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="card workspace">
      {map}
      <aside aria-label="Details" className="stack padded">
        <Boundary>{children}</Boundary>
      </aside>
    </div>
  );
}

export function SelectionHeader({ title }: { title: string }): ReactNode {
  const [, select] = useSelection();
  return (
    <header className="row spread">
      <h2 aria-live="polite">{title}</h2>
      <IconButton icon={X} label="Clear the selection" onClick={() => select(undefined)} />
    </header>
  );
}
