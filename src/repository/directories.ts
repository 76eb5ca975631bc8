import { LRUCache } from 'lru-cache';
import sql, { empty, type Sql } from 'sql-template-tag';
import type { Registry } from '../scim/schema/model.js';
import { buildRegistry } from '../scim/schema/registry.js';
import type { Queryable } from './database.js';
import { Recent } from './recent.js';

export const DEFAULT_SLUG = 'default';
/** No underscore, which Okta refuses in a base URL. `/scim/v2` must not be taken for a directory's. */
export const SLUG = /^(?!v\d+$)[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?$/;

export function scimPathOf(slug: string): string {
  return slug === DEFAULT_SLUG ? '/scim/v2' : `/scim/${slug}/v2`;
}

export interface DirectorySettings {
  readonly name: string;
  readonly strict: boolean;
  readonly enabled: boolean;
  readonly rateLimit: number | null;
}

export interface Directory extends DirectorySettings {
  readonly id: number;
  readonly slug: string;
  readonly revision: number;
  /** Its own schemas and resource types, as JSON. */
  readonly definitions: string;
  readonly registry: Registry;
}

interface Health {
  readonly requests: number;
  readonly errors: number;
  readonly expiringCredentials: number;
  readonly expiredCredentials: number;
  readonly writingCredentials: number;
  readonly failingWebhooks: number;
  readonly guardTripped: boolean;
}

export interface DirectorySummary extends DirectorySettings {
  readonly slug: string;
  readonly sequence: number;
  readonly totals: Record<string, number>;
  readonly createdAt: Date;
  readonly lastContactAt: Date | null;
  readonly health: Health;
}

type Row = Omit<Directory, 'registry'> & { readonly serverDefinitions: string };

const SETTINGS = sql`slug, name, strict, enabled, rate_limit as "rateLimit"`;

const registries = new LRUCache<string, Registry>({ max: 1000, memoMethod: (text) => buildRegistry(JSON.parse(text)) });

/** Both arguments are JSON as stored. Throws a DefinitionError. */
export function registryOf(serverDefinitions: string, ownDefinitions: string): Registry {
  const own = `{"name":"the directory's schemas","content":${ownDefinitions}}`;
  return registries.memo(serverDefinitions === '[]' ? `[${own}]` : `${serverDefinitions.slice(0, -1)},${own}]`);
}

async function select(database: Queryable, rest: Sql): Promise<Directory[]> {
  const rows = await database.query<Row>(sql`
    select id, revision, definitions, ${SETTINGS},
      (select value from muster_settings where name = 'definitions') as "serverDefinitions"
    from muster_directories ${rest}`);
  return rows.map(({ serverDefinitions, ...row }) => ({
    ...row,
    registry: registryOf(serverDefinitions, row.definitions),
  }));
}

export async function findDirectory(database: Queryable, slug: string): Promise<Directory | undefined> {
  return SLUG.test(slug) ? (await select(database, sql`where slug = ${slug}`))[0] : undefined;
}

/** Of one directory, or of all. Holds off their writes until the transaction ends, and makes replicas reload. */
export async function reviseDirectories(transaction: Queryable, slug?: string): Promise<Directory[]> {
  const where = slug === undefined ? empty : sql`where slug = ${slug}`;
  await transaction.query(sql`update muster_directories set revision = revision + 1 ${where}`);
  return select(transaction, sql`${where} order by id`);
}

export async function saveDefinitions(transaction: Queryable, directoryId: number, definitions: string): Promise<void> {
  await transaction.query(sql`update muster_directories set definitions = ${definitions} where id = ${directoryId}`);
}

const HEALTH = sql`
  select *, d.guard_tripped is not null as "guardTripped" from (
    select coalesce(sum(requests), 0) as requests, coalesce(sum(errors), 0) as errors from muster_traffic
    where directory_id = d.id and minute > now() - interval '24 hours'
  ) traffic, (
    select count(*) filter (where expires > now()) as "expiringCredentials",
      count(*) filter (where expires <= now()) as "expiredCredentials"
    from muster_credentials where directory_id = d.id and revoked is null and expires < now() + interval '30 days'
  ) credentials, (
    select count(*) as "writingCredentials" from muster_credentials
    where directory_id = d.id and revoked is null and coalesce(expires > now(), true) and scopes && '{write,write:User}'
  ) writers, (
    select count(*) as "failingWebhooks" from muster_webhooks
    where directory_id = d.id and (failures > 0 or paused is not null)
  ) webhooks`;

/** In the order of their slugs. */
export function summarizeDirectories(
  database: Queryable,
  { slug, q = '', after = '', limit }: { slug?: string; q?: string; after?: string; limit?: number },
): Promise<DirectorySummary[]> {
  return database.query(sql`
    select ${SETTINGS}, sequence, created as "createdAt",
      (select coalesce(jsonb_object_agg(type, total), '{}') from muster_totals where directory_id = d.id) as totals,
      (select max(last_used) from muster_credentials where directory_id = d.id) as "lastContactAt",
      (select to_json(health) from (${HEALTH}) health) as health
    from muster_directories d
    where ${slug === undefined ? sql`slug > ${after} and strpos(lower(slug || ' ' || name collate "default"), lower(${q})) > 0` : sql`slug = ${slug}`} order by slug limit ${limit}`);
}

/** False when the slug is taken. */
export async function insertDirectory(database: Queryable, slug: string, given: DirectorySettings): Promise<boolean> {
  const rows = await database.query(sql`
    insert into muster_directories (slug, name, strict, enabled, rate_limit)
    values (${slug}, ${given.name}, ${given.strict}, ${given.enabled}, ${given.rateLimit})
    on conflict do nothing returning id`);
  return rows.length > 0;
}

export async function updateDirectory(
  database: Queryable,
  slug: string,
  { name, strict, enabled, rateLimit }: Partial<DirectorySettings>,
): Promise<void> {
  await database.query(sql`
    update muster_directories
    set name = coalesce(${name}, name), strict = coalesce(${strict}, strict), enabled = coalesce(${enabled}, enabled),
      rate_limit = ${rateLimit === undefined ? sql`rate_limit` : rateLimit}, 
      revision = revision + ${strict === undefined && enabled === undefined ? 0 : 1}
    where slug = ${slug}`);
}

/** Directories as they were a moment ago. A write checks the revision again under the lock. */
export class RecentDirectories {
  readonly #database: Queryable;
  readonly #recent = new Recent<Directory>();

  constructor(database: Queryable) {
    this.#database = database;
  }

  find(slug: string): Promise<Directory | undefined> {
    return this.#recent.get(slug, () => findDirectory(this.#database, slug));
  }

  forget(slug: string): void {
    this.#recent.forget(slug);
  }
}
