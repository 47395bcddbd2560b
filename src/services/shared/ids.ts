import type { NodeType } from './rows.js';

const GLOBAL_ID = /^([A-Za-z]+)_([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/;

/** The id that callers see. It names the type, so that `node(id)` knows where to look. */
export function globalId(type: NodeType, uuid: string): string {
  return `${type}_${uuid}`;
}

export function typeOfId(id: string): string | undefined {
  return GLOBAL_ID.exec(id)?.[1];
}

/** Undefined where the text is no id of that type. */
export function uuidOf(type: NodeType, id: string): string | undefined {
  const match = GLOBAL_ID.exec(id);
  return match?.[1] === type ? match[2] : undefined;
}
