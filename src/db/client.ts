import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { PrismaClient, type Prisma } from './generated/client.js';

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

// Storing the largest network takes far longer than Prisma's 5 s.
const TRANSACTION_OPTIONS = { maxWait: 15_000, timeout: 300_000 };

export async function openDatabase(pool: pg.Pool): Promise<Database> {
  // Prisma names the schema in its own statements, and would take it to be public.
  const { rows } = await pool.query<{ schema: string }>({ text: 'SELECT current_schema() AS schema' });
  return new PrismaClient({ adapter: new PrismaPg(pool, rows[0]), transactionOptions: TRANSACTION_OPTIONS });
}
