import type { Draft } from '../problem-file/draft.js';
import type { ImportOptions } from '../shared/import-options.js';
import type { Notes, Origin } from '../shared/notes.js';

/** What every reader works with. */
export interface Reading {
  draft: Draft;
  notes: Notes;
  options: ImportOptions;
}

export type Value = string | number | boolean | number[];
export type Values = Record<string, Value | undefined>;

export interface TableRecord {
  origin: Origin;
  values: Values;
}
