// The one place where bytes become text.
import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import type { InputFile } from './import-options.js';
import { refusal, type Notes } from './notes.js';

const SAMPLE_BYTES = 4096;
const BYTE_ORDER_MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

export function startsWithBytes(content: Uint8Array, bytes: number[]): boolean {
  return bytes.every((byte, index) => content[index] === byte);
}

/** The file's text with `\n` line ends, and without byte-order marks or padding. */
export function decodeText(file: InputFile, notes: Notes, legacyEncoding?: string): string {
  const bytes = Buffer.from(file.content.buffer, file.content.byteOffset, file.content.byteLength);
  const encoding = unicodeEncoding(bytes) ?? legacyEncoding;
  const text = (encoding ? iconv.decode(bytes, encoding) : decodeByGuess(bytes, file.name, notes))
    .replace(/\r(?:\r?\n)?/g, '\n')
    // eslint-disable-next-line no-control-regex -- old programs pad with NUL and end with Ctrl-Z
    .replace(/[\0\x1a]+(?=(.?))|\ufeff/g, (run, next) => (next ? run : ''));
  if (text.includes('\0')) {
    throw refusal(
      'UNREADABLE',
      { file: file.name, line: lineAt(text, text.indexOf('\0')) },
      'This is not text, or it is damaged.',
    );
  }
  if (text.trim() === '') throw refusal('UNREADABLE', { file: file.name }, 'The file is empty.');
  return text;
}

function unicodeEncoding(bytes: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWithBytes(bytes, mark));
  if (marked) return marked[0];
  // Unmarked UTF-16 shows as a NUL beside most characters, always on the same side.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) > sample.length / 4) return odd > even ? 'utf-16le' : 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

function decodeByGuess(bytes: Buffer, file: string, notes: Notes): string {
  const asUtf8 = bytes.toString();
  const count = (pattern: RegExp): number => asUtf8.length - asUtf8.replace(pattern, '').length;
  if (count(/[\x80-\ufffc]/g) <= count(/\ufffd/g)) return iconv.decode(bytes, assumeCodePage(bytes, file, notes));
  // A model that has been through several editors has lines of both kinds.
  const origin = { file, line: lineAt(asUtf8, asUtf8.indexOf('\ufffd')) };
  const advice = "If that is wrong, name the file's encoding.";
  notes.warn(
    'UNREADABLE',
    origin,
    `Lines such as this are not UTF-8 like the rest, and were read as windows-1252. ${advice}`,
  );
  return bytes.toString('latin1').replace(/[\x80-\xff].*/g, (rest) => {
    const part = Buffer.from(rest, 'latin1');
    return isUtf8(part) ? part.toString() : iconv.decode(part, 'windows-1252');
  });
}

/** Western text has an accent here and there; Chinese and Cyrillic have whole words of high bytes. */
function assumeCodePage(bytes: Buffer, file: string, notes: Notes): string {
  const text = bytes.toString('latin1');
  const words = text.match(/[\x80-\xff]+/g) ?? [];
  const hasWholeWords = words.some((word) => word.length >= 4);
  const isCyrillic = hasWholeWords && words.every((word) => /^[\xa8\xab\xb8\xb9\xbb\xc0-\xff]+$/.test(word));
  const isChinese = hasWholeWords && words.every((word) => word.length % 2 === 0 && !/[\x80-\xa0]/.test(word));
  const encoding = isChinese && !isCyrillic ? 'gbk' : isCyrillic ? 'windows-1251' : 'windows-1252';
  const example = iconv.decode(
    Buffer.from(/[!-~]{0,12}[\x80-\xff]{1,12}\w{0,12}/.exec(text)?.[0] ?? '', 'latin1'),
    encoding,
  );
  const advice = `If "${example}" looks wrong, name the file's encoding.`;
  notes.warn('UNREADABLE', { file }, `The text is not Unicode, and was read as ${encoding}. ${advice}`);
  return encoding;
}

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}

/** What people and scripts write, and the parser reports with no place or no cause. Strings are matched to be passed over. */
const STRING_OR_SLIP = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|NaN|Infinity|\/[/*]|```|,\s*[\]}]/g;
const JSON_SLIPS: [start: RegExp, cause: string][] = [
  [/^[NI]/, 'it cannot hold NaN or Infinity. Give a number, or leave the value out.'],
  [/^\//, 'it cannot hold comments. Remove this one.'],
  [/^`/, 'remove the lines of ``` around it.'],
  [/^,/, 'remove the comma before the closing bracket.'],
];

export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    for (const { 0: token, index } of text.matchAll(STRING_OR_SLIP)) {
      const slip = JSON_SLIPS.find(([start]) => start.test(token));
      if (slip)
        throw refusal(
          'UNREADABLE',
          { file, line: lineAt(text, index + token.length) },
          `This is not valid JSON: ${slip[1]}`,
        );
    }
    const cause = error instanceof Error ? error.message.replace(/\s+/g, ' ') : String(error);
    const position = /at position (\d+)/.exec(cause)?.[1];
    const line = position === undefined ? undefined : lineAt(text, Number(position));
    throw refusal(
      'UNREADABLE',
      { file, line },
      `This is not valid JSON: ${cause.replace(/ in JSON at position.*/, '')}.`,
    );
  }
}

export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** JSON with one line for each entry of a list, which reads like a table and compares well. */
export function jsonText(value: object): string {
  const written = (field: unknown): string =>
    Array.isArray(field) && typeof field[0] === 'object'
      ? `[\n${field.map((entry) => `    ${JSON.stringify(entry)}`).join(',\n')}\n  ]`
      : JSON.stringify(field);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{\n${fields.map(([name, field]) => `  ${JSON.stringify(name)}: ${written(field)}`).join(',\n')}\n}\n`;
}
