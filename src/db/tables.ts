// The tables as Postgres describes them, for work that must keep up with whatever later migrations add.
import pg from 'pg';

export interface Column {
  name: string;
  /** Postgres's short name, such as `int4`, or `_text` for an array. */
  type: string;
  isNullable: boolean;
  hasDefault: boolean;
  /** Of an enum. */
  labels: string[] | null;
}

/** A foreign key. Each of ours has one column. */
export interface Reference {
  column: string;
  table: string;
  key: string;
  isNullable: boolean;
}

export interface Table {
  name: string;
  /** Without those that Postgres computes. */
  columns: Column[];
  /** In the order of their columns. */
  references: Reference[];
}

const DESCRIPTION = `
  SELECT t.relname AS name,
    (SELECT json_agg(json_build_object(
        'name', attname, 'type', (SELECT typname FROM pg_type WHERE oid = atttypid),
        'isNullable', NOT attnotnull, 'hasDefault', atthasdef,
        'labels', (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = atttypid)
      ) ORDER BY attnum)
      FROM pg_attribute WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '') AS columns,
    (SELECT coalesce(json_agg(json_build_object(
        'column', own.attname, 'table', target.relname, 'key', key.attname, 'isNullable', NOT own.attnotnull
      ) ORDER BY own.attnum), '[]')
      FROM pg_constraint JOIN pg_class target ON target.oid = confrelid
        JOIN pg_attribute own ON own.attrelid = conrelid AND own.attnum = conkey[1]
        JOIN pg_attribute key ON key.attrelid = confrelid AND key.attnum = confkey[1]
      WHERE conrelid = t.oid AND contype = 'f') AS "references"
  FROM pg_class t
  WHERE t.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
    AND t.relkind = 'r' AND t.relname <> '_prisma_migrations'`;

export type Tables = Map<string, Table>;

export const quote = pg.escapeIdentifier;

export async function describeTables(client: Pick<pg.Pool, 'query'>): Promise<Tables> {
  const { rows } = await client.query<Table>(DESCRIPTION);
  return new Map(rows.map((table) => [table.name, table]));
}

/**
 * The condition on each table that picks what hangs from one row: whatever refers to it, or to something that does,
 * through the references that `tiesOf` gives. A table with no such path is absent.
 */
export function rowsUnder(
  tables: Tables,
  root: { table: string; id: string },
  tiesOf: (table: Table) => Reference[],
): Map<string, string> {
  const id = pg.escapeLiteral(root.id);
  function conditionOn(name: string, path: string[]): string {
    if (name === root.table) return `id = ${id}`;
    const table = tables.get(name);
    if (!table || path.includes(name)) return '';
    const ways = tiesOf(table).flatMap(({ column, table: target, key }) => {
      if (target === root.table) return `${quote(column)} = ${id}`;
      const above = conditionOn(target, [...path, name]);
      return above ? `${quote(column)} IN (SELECT ${quote(key)} FROM ${quote(target)} WHERE ${above})` : [];
    });
    return ways.length > 0 ? `(${ways.join(' OR ')})` : '';
  }
  const conditions = [...tables.keys()].map((name): [string, string] => [name, conditionOn(name, [])]);
  return new Map(conditions.filter(([, condition]) => condition));
}

/** One statement of many. Foreign keys are checked at its end, so the tables may refer to each other in circles. */
export function allAtOnce(statements: string[]): string {
  return `WITH ${statements.map((statement, index) => `step${index} AS (${statement})`).join(', ')} SELECT 1`;
}
