// Undo and redo. A step keeps only what it changed, so a long history of a large network stays small.
import { isEmpty, patchBetween, patched, type Draft, type Edit, type Patch } from './draft';

interface Step {
  /** Leads back to the draft on the other side of the step. */
  patch: Patch;
  note: string;
}

export interface History extends Edit {
  past: Step[];
  future: Step[];
}

export const startedAt = (draft: Draft): History => ({ draft, note: '', past: [], future: [] });

/** An edit that changes nothing is no step. */
export function done(history: History, { draft, note }: Edit): History {
  const patch = patchBetween(draft, history.draft);
  return isEmpty(patch) ? history : { draft, note, past: [...history.past, { patch, note }], future: [] };
}

function stepped(history: History, from: 'past' | 'future', to: 'past' | 'future', word: string): History {
  const step = history[from].at(-1);
  if (!step) return history;
  const draft = patched(history.draft, step.patch);
  return {
    ...history,
    draft,
    note: `${word}: ${step.note}`,
    [from]: history[from].slice(0, -1),
    [to]: [...history[to], { ...step, patch: patchBetween(draft, history.draft) }],
  };
}

export const undone = (history: History): History => stepped(history, 'past', 'future', 'Undone');

export const redone = (history: History): History => stepped(history, 'future', 'past', 'Redone');
