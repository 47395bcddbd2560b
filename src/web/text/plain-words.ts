// The server's messages name fields as the API and the problem file do. Someone at a form has typed neither.
import { capitalised, spelledOut } from './words';

const WORDS: Record<string, string | undefined> = { min: 'minimum', max: 'maximum', seconds: '' };
const PHRASES: Record<string, string | undefined> = {
  catalogue: 'the price list',
  limits: 'the minimum pressure',
  linings: 'the prices of lining',
  energy: 'the price of energy',
  minSegmentLength: 'shortest piece',
  segmentRounding: 'whole pipe length',
  minDiameter: 'least diameter',
  maxSizes: 'most sizes',
};
/** A quotation, a file's name or an address, which stay; a field's path; a value of an enum. */
const TOKEN =
  /"(?:[^"\\]|\\.)*"|\S+\.(?:csv|xlsx?|inp|(?:geo)?json|gpkg|shp|tiff?|kml|osm|pbf|zip)\b|\S*[@/]\S*|(\b[a-z]{2,}(?:(?:[A-Z][a-z]+)+|\[\d+\]|\.[a-z]\w*)+|^(?:catalogue|limits|linings|energy)(?= is ))|\b(BEST|THESIS|SUPPLY|OWNER|EDITOR|VIEWER|(?!PIPEWRIGHT|DATABASE)[A-Z]{3,}(?:_[A-Z]{2,})+)\b/g;
/** A quotation, which stays; what only the command line needs; a flag that stands for a setting. */
const FLAG = /("(?:[^"\\]|\\.)*")| \(--[a-z-]+\)| Give it as --source [^.]*\.|(?<= )--([a-z][a-z-]*)/g;

function withoutFlags(message: string): string {
  return message.replace(
    FLAG,
    (_, quotation?: string, flag?: string) => quotation ?? (flag ? `the ${flag.replaceAll('-', ' ')}` : ''),
  );
}

function fieldInWords(path: string): string {
  const numbered = path
    .replace(/^(?:limits|options)\./, '')
    .replace(/\[(\d+)\]/g, (_, index: string) => ` ${Number(index) + 1}`);
  const words = spelledOut(numbered).split(' ');
  return (
    PHRASES[numbered] ??
    words
      .map((word) => (Object.hasOwn(WORDS, word) ? WORDS[word] : word))
      .join(' ')
      .trim()
  );
}

/** What is said of a problem file keeps its words, which are the file's own. */
export function inPlainWords({ message, file }: { message: string; file?: string | null }): string {
  if (file?.endsWith('.json')) return message;
  return withoutFlags(message).replace(
    TOKEN,
    (text, field: string | undefined, choice: string | undefined, at: number) => {
      if (!field && !choice) return text;
      const words = field ? fieldInWords(field) : `“${spelledOut(text)}”`;
      return at === 0 ? capitalised(words) : words;
    },
  );
}
