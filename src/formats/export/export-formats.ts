import type { Fault } from '../../core/network/fault.js';
import type { PressureUnit } from '../../core/network/units.js';
import type { Backdrop } from '../shared/backdrop.js';
import type { DesignOrigin } from '../shared/design-origin.js';

const CSV = 'text/csv; charset=utf-8';

/** What a design can be written as. A file's name is its stem and then the `suffix`. */
export const EXPORT_FORMATS = {
  /** An EPANET model of the network as built: the user's whole model, or one steady loading. */
  INP: { suffix: '.inp', mediaType: 'text/plain; charset=utf-8' },
  /** A summary, the pipe schedule, the junction table and the bill of quantities. */
  XLSX: { suffix: '.xlsx', mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet' },
  PIPES_CSV: { suffix: '.pipes.csv', mediaType: CSV },
  JUNCTIONS_CSV: { suffix: '.junctions.csv', mediaType: CSV },
  QUANTITIES_CSV: { suffix: '.quantities.csv', mediaType: CSV },
  GEOJSON: { suffix: '.geojson', mediaType: 'application/geo+json' },
  /** A layer for each kind of feature, in the problem's coordinate system. */
  GEOPACKAGE: { suffix: '.gpkg', mediaType: 'application/geopackage+sqlite3' },
  /** The same in longitude and latitude. The problem must say where on Earth it lies. */
  KML: { suffix: '.kml', mediaType: 'application/vnd.google-earth.kml+xml' },
  SVG: { suffix: '.svg', mediaType: 'image/svg+xml' },
  /** The report for the client. */
  PDF: { suffix: '.pdf', mediaType: 'application/pdf' },
  /** The plan on layers, in the problem's coordinates. */
  DXF: { suffix: '.dxf', mediaType: 'image/vnd.dxf' },
  /** A problem file in which the design is the existing network, for the next phase of works. */
  PROBLEM_JSON: { suffix: '.problem.json', mediaType: 'application/json' },
  /** The design in the problem's units, as `design --json` prints it. */
  DESIGN_JSON: { suffix: '.json', mediaType: 'application/json' },
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;

/** What a problem can be written as. Each but the drawings can be imported again. */
export const PROBLEM_FORMATS = {
  JSON: EXPORT_FORMATS.DESIGN_JSON,
  INP: EXPORT_FORMATS.INP,
  XLSX: EXPORT_FORMATS.XLSX,
  NODES_CSV: { suffix: '.nodes.csv', mediaType: CSV },
  LINKS_CSV: { suffix: '.links.csv', mediaType: CSV },
  PRICES_CSV: { suffix: '.prices.csv', mediaType: CSV },
  SETTINGS_CSV: { suffix: '.settings.csv', mediaType: CSV },
  GEOJSON: EXPORT_FORMATS.GEOJSON,
  GEOPACKAGE: EXPORT_FORMATS.GEOPACKAGE,
  KML: EXPORT_FORMATS.KML,
  SVG: EXPORT_FORMATS.SVG,
  DXF: EXPORT_FORMATS.DXF,
} as const;

export type ProblemFormat = keyof typeof PROBLEM_FORMATS;

/** What a comparison of two designs can be written as. */
export const COMPARISON_FORMATS = { PDF: EXPORT_FORMATS.PDF } as const;

export type ComparisonFormat = keyof typeof COMPARISON_FORMATS;

/** What available fire flows can be written as. */
export const FIRE_FLOW_FORMATS = {
  CSV: { suffix: '.csv', mediaType: CSV },
  XLSX: EXPORT_FORMATS.XLSX,
  GEOJSON: EXPORT_FORMATS.GEOJSON,
  JSON: EXPORT_FORMATS.DESIGN_JSON,
} as const;

export type FireFlowFormat = keyof typeof FIRE_FLOW_FORMATS;

export interface ExportOptions {
  /** The loading that an EPANET file, GeoJSON or a map shows. The default is the first, or for an EPANET file the whole model where there is one. Tables list them all. */
  loadingId?: string;
  /** For tables and drawings. The default, and what the data formats always hold, is a head in the unit of length. */
  pressureUnit?: PressureUnit;
  /** Of a design. It follows the problem's name, in the file and in the file's name. */
  title?: string;
  /** The streets and buildings of a map's import, to draw under a plan. */
  backdrop?: Backdrop;
  /** Of a design, for its report. */
  origin?: DesignOrigin;
}

export interface OutputFile {
  name: string;
  mediaType: string;
  content: Uint8Array;
  /** What the format could not hold. */
  warnings: Fault[];
}
