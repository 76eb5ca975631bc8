import { raw, type Sql } from 'sql-template-tag';
import type { Queryable } from './database.js';

/** A write's transaction, for an application's own statements. */
export interface Transaction {
  /** As in `pg`: `$1` in the text stands for the first value. */
  query<Row = Record<string, unknown>>(text: string, values?: readonly unknown[]): Promise<{ rows: Row[] }>;
}

/** Lends the transaction until `work` ends. After that its connection belongs to other writes. */
export async function withTransaction(transaction: Queryable, work: (lent: Transaction) => unknown): Promise<void> {
  let isLent = true;
  try {
    await work({
      query: async <Row>(text: string, values: readonly unknown[] = []) => {
        if (!isLent) throw new Error('The write has ended: await each query before the hook returns');
        return { rows: await transaction.query<Row>({ text, values } as Sql) };
      },
    });
  } finally {
    isLent = false;
  }
  // Fails if the work hid a failed statement, or did not wait for it, or ended the transaction.
  await transaction.query(raw('savepoint muster_lent; release savepoint muster_lent'));
}

/** Undoes `work`, and nothing before it, if it throws. */
export async function withSavepoint<Result>(transaction: Queryable, work: () => Promise<Result>): Promise<Result> {
  await transaction.query(raw('savepoint muster_write'));
  try {
    const result = await work();
    await transaction.query(raw('release savepoint muster_write'));
    return result;
  } catch (error) {
    await transaction.query(raw('rollback to savepoint muster_write; release savepoint muster_write'));
    throw error;
  }
}
