// What a price is for, from words such as `EUR/m`, `1000 Rs` or `per 6 m pipe`.
import { withoutAccents } from './table.js';

/** A figure times `scale` is the price of `metres` of pipe, or of one piece. */
export interface PriceUnit {
  scale: number;
  metres?: number;
  isPerPiece?: boolean;
}

const setOf = (...lines: string[]): Set<string> => new Set(lines.join(' ').split(' '));

const SCALES: [RegExp, number][] = [
  [/^(k|thousands?|mil|miles|milliers?|milhares|mila|migliaia|tsd|tausend|ribu)$/, 1e3],
  [/^(lakhs?|lacs?)$/, 1e5],
  [/^(millions?|mn|mio|millon|millones|milhao|milhoes|milioni|millionen|juta)$/, 1e6],
  [/^crores?$/, 1e7],
  [/^(cents?|centavos|centimes|centimos|pence)$/, 0.01],
];
const CURRENCIES = setOf(
  ...Intl.supportedValuesOf('currency').map((code) => code.toLowerCase()),
  'rs re nrs rp r s us a c nz ksh kshs ush tsh sh shs tk kr zl kc fr f cfa fcfa da dh dt bs rm q n birr taka naira',
  'euro euros dollar dollars dolares pound pounds rupee rupees rupiah peso pesos real reais soles franc francs rand',
  'shilling shillings dong đ yuan rmb yen baht kwacha cedi cedis dinar dinars dirham dirhams currency local lcu руб',
);
const PER = setOf('/ per por par pro je le al for');
const PIECES = setOf(
  'pipe pipes length lengths piece pc pcs stick joint coil roll bar each ea no nos unit',
  'tubo tube tuyau barra barre tira tramo vara rollo rolo rouleau couronne pieza peca unidad unite unidade ud un u stange',
);
/** They leave the figure as it is: tax is the user's matter, and a break rate shares this measure. */
const HARMLESS = setOf(
  'in of the en de em x and linear lineal lineaire running run laid installed supplied net',
  'ex excl excluding incl including inc without with vat gst tax ht ttc tva sin con sem com iva',
  'breaks year yr',
);
const YEAR = /^(19[5-9]|20\d)\d$/;

function wordsOf(text: string): string[] {
  const tidy = withoutAccents(text.replace(/10\s*(?:\^3|³)/, '1000').replace(/10\s*(?:\^6|⁶)/, '1000000'))
    .replace(/\bM\s?(?=\p{Sc}|(?:EUR|USD)\b)/u, 'million ')
    .toLowerCase()
    .replace(/\bk(?=[a-z]{3}\b)/g, (k, at: number, all: string) =>
      CURRENCIES.has(all.slice(at + 1, at + 4)) ? 'k ' : k,
    )
    .replace(/(?<=\d)[,.' ](?=000\b)/g, '')
    .replace(/(?<![\d.,])(0{3,})s?\b/, '1$1')
    .replace(/\bs\/\.?(?=\s*(\/|por|$))/, '')
    .replace(/\b([lrm])\.([mfl])\b/, '$1$2');
  return tidy.match(/\d+(?:[.,]\d+)?|\p{L}+|[/%'"]/gu) ?? [];
}

/** Undefined unless every word is understood. `lengths` has the metres in each unit of length. */
export function priceUnit(text: string, lengths: Map<string, number>): PriceUnit | undefined {
  // "£m" may be millions, or for a metre.
  if (/\p{Sc}m\b/u.test(text)) return undefined;
  const words = wordsOf(text);
  const unit: PriceUnit = { scale: 1 };
  let isAfterPer = false;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const count = Number(word.replace(',', '.'));
    const scale = SCALES.find(([pattern]) => pattern.test(word))?.[1];
    // Before "per", "in" and "miles" are words of a scale, and an apostrophe starts '000.
    const isLength = (name = ''): boolean =>
      lengths.has(name) &&
      (isAfterPer || !/^(in|miles|rm)$/.test(name)) &&
      !(name === "'" && /^10/.test(words[at + 1]));
    if (PER.has(word)) isAfterPer = true;
    else if (count > 0 && isLength(words[at + 1]) && !/^10+$/.test(words[at + 2])) {
      if (unit.metres) return undefined;
      unit.metres = count * (lengths.get(words[++at]) ?? NaN);
    } else if (isLength(word) && word !== "'" && !unit.metres) unit.metres = lengths.get(word);
    else if (scale ?? /^10{3,}$/.test(word)) {
      if (unit.scale !== 1 || (isAfterPer && !unit.metres)) return undefined;
      unit.scale = scale ?? count;
    } else if (PIECES.has(word)) unit.isPerPiece = true;
    else if (!CURRENCIES.has(word) && !HARMLESS.has(word) && !YEAR.test(word) && word !== '1' && word !== "'") {
      return undefined;
    }
  }
  return unit.metres ? { scale: unit.scale, metres: unit.metres } : unit;
}
