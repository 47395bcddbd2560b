// Raises 0 and positive numbers to one exponent, to twelve digits and many times faster than `**`, which would otherwise take
// most of an iteration. Tables cover the binary exponent and the mantissa's leading bits, and a series the rest.
import { endianness } from 'node:os';

const MANTISSA_BITS = 9;
const STEPS = 2 ** MANTISSA_BITS;
const HIGH_WORD = endianness() === 'LE' ? 1 : 0;
const middle = (step: number): number => 1 + (step + 0.5) / STEPS;
const EXPONENT_SCALES = new Float64Array(2048).map((_, biased) => 2 ** (1023 - biased));
const MANTISSA_SCALES = new Float64Array(STEPS).map((_, step) => 1 / middle(step));
const double = new Float64Array(1);
const words = new Uint32Array(double.buffer);

export function fixedPower(exponent: number): (base: number) => number {
  const ofExponent = new Float64Array(2048).map((_, biased) => biased && 2 ** ((biased - 1023) * exponent));
  const ofMantissa = new Float64Array(STEPS).map((_, step) => middle(step) ** exponent);
  const second = (exponent * (exponent - 1)) / 2;
  const third = (second * (exponent - 2)) / 3;
  return (base) => {
    double[0] = base;
    const high = words[HIGH_WORD];
    const biased = (high >>> 20) & 2047;
    const step = (high >>> (20 - MANTISSA_BITS)) & (STEPS - 1);
    const rest = base * EXPONENT_SCALES[biased] * MANTISSA_SCALES[step] - 1;
    return ofExponent[biased] * ofMantissa[step] * (1 + rest * (exponent + rest * (second + rest * third)));
  };
}
