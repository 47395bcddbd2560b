import { InputError, type Fault, type FaultCode } from '../../core/network/fault.js';
import type { Backdrop } from './backdrop.js';
import { boundedFaults, MAX_FAULTS } from './limits.js';

/** Where in a user's files something stands. */
export interface Origin {
  file?: string;
  /** A sheet, a section or a feature. */
  part?: string;
  line?: number;
}

export function located(fault: Fault, { file, part, line }: Origin): Fault {
  const place = [file, part, line && `line ${line}`].filter(Boolean).join(', ');
  const message = place ? `${place}: ${fault.message}` : fault.message;
  return { ...fault, message, ...(file !== undefined && { file }), ...(line !== undefined && { line }) };
}

/** For a fault after which reading cannot go on. */
export function refusal(code: FaultCode, origin: Origin, message: string): InputError {
  return new InputError([located({ code, message, path: [] }, origin)]);
}

/** A failed import. What was assumed or left unread on the way is often the cause of its faults. */
export class ImportError extends InputError {
  constructor(
    faults: Fault[],
    readonly warnings: Fault[],
    /** Of a map that was read, though it gave no problem: for want of a source, say. */
    readonly backdrop?: Backdrop,
  ) {
    super(faults);
  }
}

/** The faults and warnings that reading or writing has gathered. */
export class Notes {
  readonly faults: Fault[] = [];
  readonly warnings: Fault[] = [];
  backdrop?: Backdrop;

  fault(code: FaultCode, origin: Origin, message: string): void {
    this.faults.push(located({ code, message, path: [] }, origin));
    if (this.faults.length > MAX_FAULTS) this.throwFaults();
  }

  warn(code: FaultCode, origin: Origin, message: string): void {
    this.warnings.push(located({ code, message, path: [] }, origin));
  }

  /** Warns of what is likely to make the results wrong. The message says what to do about it. */
  alert(code: FaultCode, origin: Origin, message: string): void {
    this.warnings.push(located({ code, message, path: [], needsAction: true }, origin));
  }

  /** Warns of something that the files as a whole cannot hold or that has no effect. */
  unsupported(message: string): void {
    this.warn('UNSUPPORTED', {}, message);
  }

  throwFaults(): void {
    if (this.faults.length > 0) throw new InputError(boundedFaults(this.faults));
  }
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
