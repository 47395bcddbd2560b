// What a layer says of its coordinate reference system.
import type { CoordinateSystem } from '../../core/network/map-reference.js';
import { isRecord } from '../problem-file/field-faults.js';
import { horizontalPart } from '../crs/projection.js';
import { UNITS_BY_CODE } from './crs-codes.js';

const LONGEST_DEFINITION = 5000;
const WGS_84 = [4326, 4979];
/** Mercator and plate carrée projections of the whole world or an ocean. */
const STRETCHING = [3349, 3395, 3785, 3786, 3832, 3857, 4087, 4088, 32662, 32663, 53004, 54004, 102100, 102113, 900913];

export interface CrsUnit {
  name: string;
  metres: number;
}

export interface Crs {
  code?: number;
  /** Absent: the layer gives only a name that tells nothing more. */
  system?: CoordinateSystem;
  isWgs84: boolean;
  stretches: boolean;
  /** Of x and y, if they are projected. Absent: the name does not tell. */
  unit?: CrsUnit;
  /** Of z, where a vertical system is named too. */
  heightUnit?: CrsUnit;
}

const METRES: CrsUnit = { name: 'metres', metres: 1 };

/** Takes a name, a link or a code, as GeoJSON of 2008 and its drafts have them, or a definition in WKT or PROJ. */
export function crsOf(member: unknown): Crs | undefined {
  const fields = isRecord(member) && isRecord(member.properties) ? member.properties : {};
  const given = isRecord(member) ? (fields.name ?? fields.href ?? fields.code) : member;
  if ((typeof given !== 'string' && typeof given !== 'number') || given === '') return undefined;
  const text = String(given).slice(0, LONGEST_DEFINITION);
  if (/\+proj=|\[/.test(text)) return defined(text);
  const [code, vertical] = (text.match(/(?<![\w.])\d{4,6}(?![\w.])|(?<=(?:epsg|esri)_?)\d{4,6}/gi) ?? []).map(
    Number,
  ) as (number | undefined)[];
  const isWgs84 = /CRS:?84/i.test(text) || WGS_84.includes(code ?? NaN);
  const epsg = isWgs84 ? WGS_84[0] : code;
  return {
    code,
    system: epsg ? { epsg } : undefined,
    isWgs84,
    stretches: STRETCHING.includes(code ?? NaN),
    unit: code === undefined ? unitInWords(text) : unitOfCode(code),
    heightUnit: vertical === undefined ? undefined : unitOfCode(vertical),
  };
}

function defined(text: string): Crs {
  const [horizontal] = text.split(/VERT_?CR?S/);
  const stated = [...horizontal.matchAll(/(?<!ANGLE|SCALE)UNIT\["[^"]*",\s*([\d.]+)|\+to_meter=([\d.]+)/g)].at(-1);
  const metres = Number(stated?.[1] ?? stated?.[2]);
  const known = [METRES, ...UNITS_BY_CODE].find((unit) => Math.abs(unit.metres / metres - 1) < 1e-4);
  return {
    system: systemDefinedBy(text),
    isWgs84: false,
    stretches: /pseudo.mercator|web.mercator|\+proj=(web)?merc\b/i.test(text),
    unit: known ? { name: known.name, metres } : unitInWords(text),
  };
}

/** The code is the one that closes the definition, or else that of a WGS 84 system as Esri names it. */
function systemDefinedBy(text: string): CoordinateSystem {
  const wkt = horizontalPart(text.replace(/[\p{Cc}\p{Cs}]\s*/gu, ' ').trim());
  const stated = /(?:AUTHORITY|ID)\["EPSG",\s*"?([1-9]\d{3,5})"?\]\s*\]$/.exec(wkt)?.[1];
  const [, zone, hemisphere] = /^PROJCS\["WGS_1984_UTM_Zone_(\d\d?)([NS])".*UNIT\["Meter"/.exec(wkt) ?? [];
  const ofUtm = zone && (hemisphere === 'N' ? 32600 : 32700) + Number(zone);
  const epsg = Number(stated ?? (wkt.startsWith('GEOGCS["GCS_WGS_1984"') ? WGS_84[0] : ofUtm));
  return epsg ? { epsg, wkt } : { wkt };
}

function unitInWords(text: string): CrsUnit | undefined {
  const [surveyFeet, feet] = UNITS_BY_CODE;
  if (/ftUS|us-ft|US.(survey.)?f(oo|ee)t/i.test(text)) return surveyFeet;
  if (/\bft\b|feet|foot/i.test(text)) return feet;
  return /\+units=m\b|UTM/i.test(text) ? METRES : undefined;
}

function unitOfCode(code: number): CrsUnit {
  const isIn = (range: string): boolean => {
    const [first, last = first] = range.split('-').map(Number);
    return code >= first && code <= last;
  };
  return UNITS_BY_CODE.find(({ codes }) => codes.split(/\s+/).some(isIn)) ?? METRES;
}
