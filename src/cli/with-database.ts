import { Database, QueryError, UnavailableError } from '../repository/database.js';
import { migrate, UnfitDatabaseError } from '../repository/migrate.js';
import { type EmbeddedPostgres, startEmbeddedPostgres } from './embedded-postgres/index.js';
import { Failure } from './failure.js';
import type { Settings } from './settings.js';

async function locate({ databaseUrl, dataDir }: Settings): Promise<EmbeddedPostgres> {
  if (databaseUrl !== undefined) return { url: databaseUrl, stop: async () => {} };
  return startEmbeddedPostgres(dataDir).catch((error: Error) => {
    throw new Failure(error.message);
  });
}

function explain(error: unknown): never {
  if (error instanceof UnavailableError) {
    throw new Failure(`Cannot connect to PostgreSQL (${error.message}): check that it runs, and check DATABASE_URL.`);
  }
  if (error instanceof QueryError) {
    throw new Failure(`Cannot migrate the database (${error.message}): its user must be allowed to create tables.`);
  }
  throw error instanceof UnfitDatabaseError ? new Failure(error.message) : error;
}

export interface OpenDatabase {
  readonly database: Database;
  /** The names of the migrations just applied. */
  readonly migrated: readonly string[];
  close(): Promise<void>;
}

export async function openDatabase(settings: Settings): Promise<OpenDatabase> {
  const postgres = await locate(settings);
  const database = new Database(() => postgres.url, settings.poolSize);
  const close = async (): Promise<void> => {
    await database.close();
    await postgres.stop();
  };
  try {
    return { database, migrated: await migrate(database).catch(explain), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Runs `work` on the migrated database, and then lets go of it. */
export async function withDatabase<Result>(
  settings: Settings,
  work: (database: Database, migrated: readonly string[]) => Promise<Result>,
): Promise<Result> {
  const { database, migrated, close } = await openDatabase(settings);
  try {
    return await work(database, migrated);
  } finally {
    await close();
  }
}
