import { CirclePlus, Cylinder, Gauge, Lasso, MousePointer2, Move, Waypoints, type LucideIcon } from 'lucide-react';

export const TOOLS = {
  select: {
    label: 'Select',
    key: 'v',
    icon: MousePointer2,
    hint: 'Click a junction or link. With Shift, add it to the selection or take it out.',
  },
  lasso: {
    label: 'Lasso',
    key: 'l',
    icon: Lasso,
    hint: 'Drag round what to select. With Shift, add to the selection.',
  },
  move: {
    label: 'Move',
    key: 'm',
    icon: Move,
    hint: 'Drag a node, or the selection by one of its nodes. Drag a link to bend it, and double-click a bend to remove it.',
  },
  draw: {
    label: 'Draw',
    key: 'd',
    icon: Waypoints,
    hint: 'Click where pipe starts, then at each junction. Shift-click makes a bend. Escape ends the line.',
  },
  split: { label: 'Split', key: 'x', icon: CirclePlus, hint: 'Click a link to put a junction in it.' },
  source: {
    label: 'Source',
    key: 's',
    icon: Cylinder,
    hint: 'Click where the water comes from. The source is joined to the nearest street.',
  },
  valve: { label: 'Valve', key: 'a', icon: Gauge, hint: 'Click a link to put a pressure reducing valve in it.' },
} satisfies Record<string, { label: string; key: string; icon: LucideIcon; hint: string }>;

export type Tool = keyof typeof TOOLS;

export const TOOL_NAMES = Object.keys(TOOLS) as Tool[];
