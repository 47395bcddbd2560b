// Folds the messages of many rows that have one cause into one, with a count and examples.
import type { Fault } from '../../core/network/fault.js';

/** Up to this many alike are as quickly read one by one. */
const MOST_APART = 3;
const EXAMPLES = 5;
/** What differs between messages of one cause: the user's text and numbers. */
const PARTICULARS = /"(?:[^"\\]|\\.)*"|-?\d[\d.,]*(?:e[+-]?\d+)?/g;
const FEATURE = /, (feature \d+): /;

export function byCause(faults: Fault[]): Fault[] {
  const causes = new Map<unknown, Fault[]>();
  for (const fault of faults) {
    const key = causeOf(fault) ?? fault;
    const alike = causes.get(key);
    if (alike) alike.push(fault);
    else causes.set(key, [fault]);
  }
  const folded = new Map<Fault, Fault[]>();
  for (const [first, ...rest] of causes.values()) {
    if (rest.length < MOST_APART) continue;
    folded.set(first, [withOthers(first, rest)]);
    for (const other of rest) folded.set(other, []);
  }
  return faults.flatMap((fault) => folded.get(fault) ?? fault);
}

/** Only what concerns one row or entry has a cause that others can share. */
function causeOf(fault: Fault): string | undefined {
  const { code, file, message, path, needsAction } = fault;
  if (!rowOf(fault) && !path.some((step) => typeof step === 'number')) return undefined;
  const field = path.filter((step) => typeof step === 'string');
  return JSON.stringify([code, file, needsAction, field, message.replace(PARTICULARS, '#')]);
}

function rowOf({ line, message }: Fault): string | undefined {
  return line === undefined ? FEATURE.exec(message)?.[1] : `line ${line}`;
}

function withOthers(first: Fault, rest: Fault[]): Fault {
  const quotesOf = ({ message }: Fault): string[] =>
    message.match(PARTICULARS)?.filter((part) => part[0] === '"') ?? [];
  const said = quotesOf(first);
  const examples = rest.slice(0, EXAMPLES).map((fault) => {
    const own = quotesOf(fault)
      .filter((quote, at) => quote !== said[at])
      .join(', ');
    const row = rowOf(fault) ?? (own ? '' : `number ${Number(fault.path.findLast(Number.isInteger)) + 1}`);
    return row && own ? `${row} (${own})` : row || own;
  });
  const count = `${rest.length.toLocaleString('en')} more, ${(rest.length + 1).toLocaleString('en')} in all`;
  const which = `${rest.length > EXAMPLES ? ', such as' : ':'} ${examples.join('; ')}`;
  return { ...first, message: `${first.message} The same goes for ${count}${which}.` };
}
