import pg from 'pg';
import { raw, type Sql } from 'sql-template-tag';
import { reasonOf } from '../scim/errors.js';
import { Watchdog } from './watchdog.js';

export interface Queryable {
  /** A statement without parameters may be several; the rows are then those of the last. */
  query<Row>(statement: Sql): Promise<Row[]>;
}

/** The database cannot serve now, and a later attempt may succeed. */
export class UnavailableError extends Error {
  override readonly name = 'UnavailableError';
}

export class TimeoutError extends Error {
  override readonly name = 'TimeoutError';
}

/** Carries none of PostgreSQL's detail, which quotes the values of rows and parameters. */
export class QueryError extends Error {
  override readonly name = 'QueryError';
  readonly code: string;

  constructor({ code = '', message, routine }: pg.DatabaseError) {
    super(code.startsWith('22') ? `data exception ${code} in ${routine}` : message);
    this.code = code;
  }
}

const QUERY_CANCELED = '57014';
/** Connection faults, exhausted resources, shutdown, a lock wait or idle transaction that timed out, and a standby. */
const UNAVAILABLE = /^(08|53|57P|55P03|25P03|25006)/;
const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_MS = 30_000;

function translate(error: unknown): Error {
  if (!(error instanceof pg.DatabaseError) || UNAVAILABLE.test(error.code ?? '')) {
    return new UnavailableError(reasonOf(error));
  }
  return error.code === QUERY_CANCELED ? new TimeoutError(error.message) : new QueryError(error);
}

/** The pool gets here at times from an event handler, where an exception would end the process. */
function createClient(config: pg.ClientConfig): pg.Client {
  try {
    return new pg.Client(config);
  } catch (error) {
    // The URL's certificate files are read for each connection, and may be missing.
    return Object.assign(new pg.Client(), { connect: (done: (error: unknown) => void) => setImmediate(done, error) });
  }
}

/** Uses no named statement and no session state, so PgBouncer's transaction mode works. */
export class Database implements Queryable {
  readonly #pool: pg.Pool;
  readonly #busy = new Set<pg.PoolClient>();
  readonly #watchdog: Watchdog;

  /** A function is asked for the URL of each new connection. */
  constructor(url: string | (() => string), poolSize = 10) {
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, Number);
    // No arrow function, since the pool calls it with `new`.
    function Client(): pg.Client {
      return createClient({
        connectionString: typeof url === 'string' ? url : url(),
        keepAlive: true,
        keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
        fallback_application_name: 'muster',
        types,
      });
    }
    this.#watchdog = new Watchdog(Client);
    this.#pool = new pg.Pool({
      Client: Client as unknown as pg.PoolConfig['Client'],
      max: poolSize,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    });
    // A lost connection also fails the query that uses it. Without a listener it would end the process.
    this.#pool.on('error', () => {});
    this.#pool.on('connect', (client) => client.on('error', () => {}));
  }

  get poolSize(): number {
    return this.#pool.options.max;
  }

  get connections(): Record<'busy' | 'idle' | 'waiting', number> {
    return { busy: this.#busy.size, idle: this.#pool.idleCount, waiting: this.#pool.waitingCount };
  }

  query<Row>(statement: Sql): Promise<Row[]> {
    return this.#withClient((client) => this.#run(client, statement));
  }

  /** `opening` has no parameters, and shares a round trip with BEGIN. `work` gets its rows. */
  transaction<Result, Row = never>(
    work: (transaction: Queryable, opened: Row[]) => Promise<Result>,
    opening = '',
  ): Promise<Result> {
    return this.#withClient(async (client) => {
      try {
        // Stated, because writers must see what was committed while they waited for a lock.
        const opened = await this.#run<Row>(client, raw(`begin isolation level read committed; ${opening}`));
        const result = await work({ query: (statement) => this.#run(client, statement) }, opened);
        await this.#run(client, raw('commit'));
        return result;
      } catch (error) {
        if (!(error instanceof UnavailableError)) await this.#run(client, raw('rollback'));
        throw error;
      }
    });
  }

  /** Work that is still under way is cut off, and its transaction undone. */
  close(): Promise<void> {
    this.#watchdog.stop();
    for (const client of this.#busy) void client.end();
    return this.#pool.end();
  }

  async #run<Row>(client: pg.PoolClient, { text, values }: Sql): Promise<Row[]> {
    this.#watchdog.watch(client, text);
    try {
      const results = await client.query({ text, values });
      return [results].flat().at(-1)?.rows ?? [];
    } catch (error) {
      throw translate(error);
    } finally {
      this.#watchdog.forget(client);
    }
  }

  async #withClient<Result>(work: (client: pg.PoolClient) => Promise<Result>): Promise<Result> {
    const client = await this.#pool.connect().catch((error: unknown) => {
      throw new UnavailableError(reasonOf(error));
    });
    let broken = false;
    this.#busy.add(client);
    try {
      return await work(client);
    } catch (error) {
      broken = error instanceof UnavailableError;
      throw error;
    } finally {
      this.#busy.delete(client);
      client.release(broken);
    }
  }
}

/** For statements that cannot take parameters. */
export function integerLiteral(value: number): string {
  if (!Number.isSafeInteger(value)) throw new TypeError(`Not an integer: ${value}`);
  return String(value);
}

/** An opening that bounds each statement. Compiling a long filter to machine code costs more than it saves. */
export function timeLimit(milliseconds: number): string {
  return `set local statement_timeout = ${integerLiteral(milliseconds)}; set local jit = off`;
}

/**
 * An opening for taking one batch of many rows. The planner expects a table that is newer than its statistics to be
 * small, and would fetch all the remaining rows for each batch.
 */
export const BY_INDEX = 'set local enable_bitmapscan = off; set local enable_seqscan = off; set local jit = off';

export async function ping(database: Queryable): Promise<void> {
  await database.query(raw('select 1'));
}
