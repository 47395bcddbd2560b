// Walks the elements of an XML file without holding its text or its tree.
import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import type { InputFile } from '../shared/import-options.js';
import { refusal } from '../shared/notes.js';
import { bufferOf } from './layer.js';

const CHUNK_BYTES = 1 << 20;

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefix. `text` is what stood before the closing tag. */
export interface XmlVisitor {
  open(name: string, attributes: Attributes): void;
  close(name: string, text: string): void;
}

/** By its byte-order mark, or as it declares. */
export function xmlEncodingOf(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 200);
  if (/^(\xff\xfe|\xfe\xff)/.test(start)) return 'utf-16';
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1] ?? '';
  return iconv.encodingExists(declared) && !/^utf/i.test(declared) ? declared : 'utf-8';
}

export function walkXml({ name: file, content }: InputFile, format: string, visitor: XmlVisitor): void {
  const bytes = bufferOf(content);
  const decoder = iconv.getDecoder(xmlEncodingOf(bytes));
  const parser = new SaxesParser();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let text = '';
  parser.on('error', ({ message }) => {
    // Scripts often leave a blank line above the declaration.
    if (message.includes('XML declaration must be at the start')) return;
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 100);
    throw refusal('UNREADABLE', { file, line: parser.line }, `This ${format} is damaged or cut short (${cause}).`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    text = '';
    visitor.open(local(name), attributes);
  });
  for (const event of ['text', 'cdata'] as const) parser.on(event, (more) => void (text += more));
  parser.on('closetag', ({ name }) => visitor.close(local(name), text));
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    parser.write(decoder.write(bytes.subarray(at, at + CHUNK_BYTES)));
  parser.write(decoder.end() ?? '').close();
}
