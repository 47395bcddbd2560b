// A problem's file under edit, and the edits of its lists.
import type { Fault } from '../../core/network/fault.js';
import { quoted } from '../../core/network/validation/place.js';
import { withoutNulls } from '../shared/input.js';

export type Path = Fault['path'];
type Key = string | number;
export type Item = { id: string } | { diameter: number };

interface ListEdits {
  remove?: Key[] | null;
  add?: Item[] | null;
  change?: Item[] | null;
}

/** It need not be valid until the end. */
export interface Draft {
  file: Record<string, unknown>;
  faults: Fault[];
  /** The edit that last touched an item. */
  origins: Map<unknown, Path>;
}

const keyOf = (item: Item): Key => ('id' in item ? item.id : item.diameter);

/** The item as a file has it, remembered as coming from that place in the edits. */
export function fromEdit<T extends object>(draft: Draft, item: T, path: Path): T {
  const clean = withoutNulls(item) as T;
  draft.origins.set(clean, path);
  return clean;
}

/** `path` leads to the edits, and ends in the list's name. */
export function editedList(draft: Draft, list: unknown, edits: ListEdits, path: Path): Item[] {
  const missing = (key: Key, edit: string, index: number): void => {
    const what = typeof key === 'string' ? `the id ${quoted(key)}` : `the diameter ${key}`;
    const message = `Nothing in ${path.at(-1)} has ${what}, so there is nothing to ${edit}.`;
    draft.faults.push({ code: 'UNKNOWN_ID', message, path: [...path, edit, index] });
  };
  const before = (list ?? []) as Item[];
  const [known, removed] = [new Set(before.map(keyOf)), new Set(edits.remove)];
  edits.remove?.forEach((key, index) => known.has(key) || missing(key, 'remove', index));
  const added = (edits.add ?? []).map((item, index) => fromEdit(draft, item, [...path, 'add', index]));
  const items = [...before.filter((item) => !removed.has(keyOf(item))), ...added];
  const places = new Map(items.map((item, place) => [keyOf(item), place]));
  edits.change?.forEach((change, index) => {
    const place = places.get(keyOf(change));
    if (place === undefined) missing(keyOf(change), 'change', index);
    else if ('diameter' in change && items.filter((item) => keyOf(item) === change.diameter).length > 1) {
      const message = `Several entries have the diameter ${change.diameter}. Remove it, and add them as they should be.`;
      draft.faults.push({ code: 'INVALID_VALUE', message, path: [...path, 'change', index] });
    } else {
      // A price that the user gives is no example.
      const priced = 'cost' in change && { examplePrice: null };
      items[place] = fromEdit(draft, { ...items[place], ...priced, ...change }, [...path, 'change', index]);
    }
  });
  return items;
}
