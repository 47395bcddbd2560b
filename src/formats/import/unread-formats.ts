// Names the formats that engineers have and that are not read, with the way to convert each.
import { isRecord } from '../problem-file/field-faults.js';
import type { InputFile } from '../shared/import-options.js';
import { refusal } from '../shared/notes.js';

const SAMPLE_BYTES = 4096;
/** A ZIP archive lists its files at its end. */
const ARCHIVE_LIST_BYTES = 65_536;
const FROM_GIS = 'Open it in QGIS and export each layer as GeoJSON, or run: ogr2ogr -f GeoJSON OUT.geojson FILE';
const FROM_CAD = 'Open it in QGIS, set its coordinate system and export its lines and points as GeoJSON.';
const FROM_MODELLER = 'Export it from that program as an EPANET .inp file.';
const FROM_SHEET = 'Open it in a spreadsheet program and save it as XLSX or CSV.';
const FROM_DOCUMENT = 'Copy its tables into a spreadsheet, and save that as XLSX or CSV.';
const UNPACK = 'Unpack it, and import the files in it.';

/** These are read, and are known by their content. */
const MAP_FORMATS: [ending: RegExp, name: string][] = [
  [/\.shp$/i, 'a shapefile'],
  [/\.gpkg$/i, 'a GeoPackage'],
  [/\.km[lz]$/i, 'a KML or KMZ file'],
  [/\.(osm|pbf)$/i, 'OpenStreetMap data'],
  [/\.tiff?$/i, 'a GeoTIFF'],
];

interface Format {
  name: string;
  advice: string;
  /** Matches the first bytes, as Latin-1. */
  start?: RegExp;
  /** Matches the list of files of a ZIP archive. */
  holds?: RegExp;
  /** These count only where the content is not one that is read. */
  extensions?: string;
}

/* eslint-disable no-control-regex -- the signatures of binary files */
/** The more exact come first. */
const FORMATS: Format[] = [
  {
    name: "EPANET's binary project file (.net)",
    advice: 'Open it in EPANET and choose File > Export > Network, which writes an .inp file.',
    start: /^[^]{0,4}<EPANET2>/,
    extensions: 'net',
  },
  {
    name: 'a file of results from EPANET',
    advice: "Import the model's .inp file.",
    start: /^\xab\xd1\xc1\x1e|^\s*Page 1\b[^]{0,300}E P A N E T/,
  },
  {
    name: 'a SWMM model of sewers or drains',
    advice: 'Only networks under pressure are designed.',
    start: /^\[(SUBCATCHMENTS|CONDUITS|OUTFALLS)\]/m,
  },
  { name: 'a WaterGEMS or WaterCAD model', advice: FROM_MODELLER, extensions: 'wtg wtg.sqlite wtg.mdb wcd' },
  {
    name: 'a model of InfoWater, InfoWorks, MIKE+ or KYPipe',
    advice: FROM_MODELLER,
    extensions: 'iwdb wspm wspt mupp p2k',
  },
  {
    name: 'an SQLite database',
    advice: `If it is a model: ${FROM_MODELLER} If it holds layers: ${FROM_GIS}`,
    start: /^SQLite format 3\0/,
  },
  {
    name: 'an Access database',
    advice: 'Export its tables as XLSX or CSV.',
    start: /^[^]{4}Standard (Jet|ACE) DB/,
    extensions: 'mdb accdb',
  },
  {
    name: 'part of a shapefile without its shapes',
    advice: 'Give it with the .shp file of the same name.',
    start: /^\0\0\x27\x0a|^[\x03\x30\x83\x8b][^][\x01-\x0c][\x01-\x1f][^]{8}\0\0|^(PROJ|GEOG)CS\[/,
    extensions: 'shx dbf prj cpg sbn sbx qix',
  },
  { name: 'an Esri file geodatabase', advice: FROM_GIS, holds: /\.gdbtable/, extensions: 'gdb gdbtable' },
  { name: 'a GPX file', advice: FROM_GIS, start: xml('gpx'), extensions: 'gpx' },
  {
    name: 'OpenStreetMap data in another packing',
    advice: 'Write it as PBF: osmium cat FILE -o OUT.osm.pbf',
    start: /^\xff\xe0\x04o5m2/,
    extensions: 'o5m opl',
  },
  {
    name: 'a sequence of GeoJSON features',
    advice: FROM_GIS,
    start: /^\x1e?\{ ?"type": ?"Feature".*\}\r?\n\x1e?\{/,
    extensions: 'geojsonl geojsons',
  },
  { name: 'a GML file', advice: FROM_GIS, start: xml('FeatureCollection'), extensions: 'gml' },
  { name: 'a FlatGeobuf file', advice: FROM_GIS, start: /^fgb[^]fgb/, extensions: 'fgb' },
  { name: 'a Parquet file', advice: FROM_GIS, start: /^PAR1\x15/, extensions: 'parquet' },
  { name: 'a MapInfo layer', advice: FROM_GIS, start: /^!table\s+!version|^version \d+\s+charset/i, extensions: 'mif' },
  {
    name: 'a GIS project',
    advice: 'Open it and export each layer as GeoJSON.',
    start: xml('qgis'),
    holds: /\.qgs/,
    extensions: 'qgs qgz mxd aprx',
  },
  {
    name: 'a DXF drawing from CAD',
    advice: FROM_CAD,
    start: /^(\s*999\r?\n.*\r?\n)*\s*0\r?\nSECTION\s|^AutoCAD Binary DXF/,
    extensions: 'dxf',
  },
  {
    name: 'a DWG or DGN drawing from CAD',
    advice: `Save it as DXF. ${FROM_CAD}`,
    start: /^AC10\d\d\0/,
    extensions: 'dwg dgn',
  },
  { name: 'a LandXML file', advice: `Export the pipes from CAD as DXF. ${FROM_CAD}`, start: xml('LandXML') },
  {
    name: 'an image or a raster',
    advice: 'If it holds elevations, save it as a GeoTIFF: gdal_translate FILE OUT.tif',
    start: /^(\x89PNG|\xff\xd8\xff|ncols\s+\d+\s+nrows)/i,
  },
  { name: 'a PDF document', advice: FROM_DOCUMENT, start: /^%PDF-/ },
  {
    name: 'a text document',
    advice: FROM_DOCUMENT,
    start: /^\{\\rtf/,
    holds: /word\/document\.xml/,
    extensions: 'doc docx odt',
  },
  { name: 'a binary workbook (XLSB)', advice: FROM_SHEET, holds: /xl\/workbook\.bin/ },
  { name: 'a Numbers spreadsheet', advice: FROM_SHEET, holds: /Index\/Document\.iwa/ },
  { name: 'an XML spreadsheet', advice: FROM_SHEET, start: xml('Workbook') },
  {
    name: 'a web page',
    advice: `If it holds a table: ${FROM_SHEET} If a download gave it, download the file itself.`,
    start: xml('(?:html|table)'),
  },
  {
    name: 'a compressed archive',
    advice: UNPACK,
    start: /^(\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY)|^[^]{257}ustar[\0 ]/,
  },
  { name: 'a ZIP archive', advice: UNPACK, holds: /^(?![^]*(?:xl[/\\]|content\.xml|Content_Types))[^]*PK\x05\x06/ },
];
/* eslint-enable no-control-regex */

function xml(element: string): RegExp {
  return new RegExp(`^(?:\\xef\\xbb\\xbf)?\\s*(?=<)[^]*?<(?:\\w+:)?${element}[\\s>]`, 'i');
}

function refuse(file: string, { name, advice }: Format): never {
  throw refusal('UNSUPPORTED', { file }, `This is ${name}, which is not read. ${advice}`);
}

/** Throws if the content is of a format that is not read, whatever the file's name. */
export function refuseByContent({ name, content }: InputFile): void {
  const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
  const first = textOf(content.subarray(0, SAMPLE_BYTES));
  const isArchive = first.startsWith('PK\x03\x04');
  const last = isArchive ? textOf(content.subarray(-ARCHIVE_LIST_BYTES)) : '';
  // Packed bytes could spell any name by chance.
  const list = last.slice(last.indexOf('PK\x01\x02'));
  const format = FORMATS.find(({ start, holds }) => (isArchive ? holds?.test(list) : start?.test(first)));
  if (format) refuse(name, byExtension(name, ({ start }) => !start && first.startsWith('SQLite')) ?? format);
}

/** For a file that could not be read: throws if its name says why. */
export function refuseByName(file: string): void {
  const format = byExtension(file, () => true);
  if (format) refuse(file, format);
  const named = MAP_FORMATS.find(([ending]) => ending.test(file))?.[1];
  if (named)
    throw refusal(
      'UNREADABLE',
      { file },
      `By its name this is ${named}, but it is empty, damaged or of another format.`,
    );
}

function byExtension(file: string, fits: (format: Format) => boolean): Format | undefined {
  const name = file.toLowerCase();
  return FORMATS.find(
    (format) => fits(format) && format.extensions?.split(' ').some((end) => name.endsWith(`.${end}`)),
  );
}

/** Throws for JSON that is another program's. */
export function refuseOtherJson(json: unknown, file: string): void {
  if (!isRecord(json) || 'junctions' in json) return;
  if (json.type === 'Topology') refuse(file, { name: 'TopoJSON', advice: FROM_GIS });
  if (Array.isArray(json.features) && ('geometryType' in json || 'spatialReference' in json))
    refuse(file, { name: 'Esri JSON', advice: FROM_GIS });
  if (Array.isArray(json.nodes) && isRecord(json.options) && 'hydraulic' in json.options)
    refuse(file, { name: "WNTR's JSON", advice: 'Write it with write_inpfile() instead.' });
}
