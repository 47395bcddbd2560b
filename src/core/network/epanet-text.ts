// What an EPANET file holds beside its hydraulics. It is never interpreted, only written back.

export const KEPT_SECTIONS = [
  'TITLE',
  'OPTIONS',
  'TIMES',
  'CURVES',
  'ENERGY',
  'QUALITY',
  'SOURCES',
  'REACTIONS',
  'MIXING',
  'REPORT',
  'TAGS',
  'LABELS',
  'BACKDROP',
] as const;

export type KeptSection = (typeof KEPT_SECTIONS)[number];

export interface RowComment {
  section: string;
  /** Of what the row describes; for a control, of its link. */
  id: string;
  /** How many rows of the section have that id before this one. Absent: none. */
  skip?: number;
  /** Lines of their own before the row. */
  above?: string[];
  beside?: string;
}

export type CurveUse = 'HEAD' | 'EFFICIENCY' | 'VOLUME' | 'HEADLOSS';

export interface EpanetText {
  /** Lines as the file has them, in its units. */
  sections?: Partial<Record<KeptSection, string[]>>;
  comments?: RowComment[];
  /** What the file calls the curve of a pump, valve or tank. */
  curveIds?: { use: CurveUse; of: string; id: string }[];
}
