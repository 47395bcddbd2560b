import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { refusal, type Field } from '../shared/errors.js';

const SHORTEST = 10;
const LONGEST = 200;
/** 32 MB and about a quarter of a second. Each hash records its own, so that these can rise. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const KEY_BYTES = 32;

export function checkedPassword(password: string, field: Field): string {
  if (password.length >= SHORTEST && password.length <= LONGEST) return password;
  throw refusal('INVALID_VALUE', `A password must have from ${SHORTEST} to ${LONGEST} characters.`, field);
}

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  // Keyboards differ in how they compose accents.
  const composed = password.slice(0, LONGEST + 1).normalize('NFKC');
  return new Promise((resolve, reject) =>
    scrypt(composed, salt, KEY_BYTES, options, (error, key) => (error ? reject(error) : resolve(key))),
  );
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** Takes as long without a hash as with one, so that the time does not show which accounts exist. */
export async function isPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  if (!hash) return hashPassword(password).then(() => false);
  const [, N, r, p, salt, key] = hash.split('$');
  const derived = await derive(password, Buffer.from(salt, 'base64'), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
