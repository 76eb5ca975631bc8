import sql, { raw, type Sql } from 'sql-template-tag';
import type { Queryable } from '../database.js';
import type { StagedRow } from './rows.js';

// Relates a file's rows, and the names and ids in them, to what the directory holds.

export interface Within {
  readonly directoryId: number;
  readonly importId: string;
}

export interface Match {
  /** The resource with the row's name or, for a type without names, its externalId. */
  readonly holder: string | null;
  /** The file has a row of its own for the holder, under the holder's id. */
  readonly isHolderInFile: boolean;
  /** The resource with the row's id. */
  readonly occupant: { type: string; name: string | null; externalId: string | null; created: string } | null;
}

export const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

function holderOf({ directoryId }: Within, row: Sql): Sql {
  return sql`(select id from muster_resources
    where directory_id = ${directoryId} and type = ${row}.type and name = ${row}.name)`;
}

export function matchRows(
  database: Queryable,
  within: Within,
  rows: readonly StagedRow[],
  namelessTypes: readonly string[],
): Promise<Match[]> {
  const { directoryId, importId } = within;
  return database.query(sql`
    select holder,
      case when given_id <> holder then exists (
        select from muster_import_rows where given_id = holder and import_id = ${importId} and type = r.type offset 0
      ) else false end as "isHolderInFile",
      case when given_id is not null and given_id is distinct from holder then (
        select json_build_object('type', type, 'name', name, 'externalId', external_id, 'created', created)
        from muster_resources where id = r.given_id and directory_id = ${directoryId}
      ) end as occupant
    from (
      select given.*, case when given.type = any (${namelessTypes}::text[]) then (
        select id from muster_resources
        where directory_id = ${directoryId} and type = given.type and external_id = given.name limit 1
      ) else ${holderOf(within, sql`given`)} end as holder
      from unnest(
        ${rows.map(({ type }) => type)}::text[],
        ${rows.map(({ name }) => name)}::text[],
        ${rows.map(({ given_id }) => given_id)}::text[]
      ) with ordinality given (type, name, given_id, n) offset 0
    ) r order by n`);
}

export interface Found {
  readonly key: string;
  readonly type: string;
  /** Null for a row that came to nothing. */
  readonly id: string | null;
}

/** The resources that the file's rows with these ids or names are, or will be. */
export function findInFile(
  database: Queryable,
  within: Within,
  column: 'given_id' | 'name',
  keys: readonly string[],
): Promise<Found[]> {
  // Until its row has been written, a short id that is taken here may be a stranger's.
  return database.query(sql`
    select wanted.key, r.type, coalesce(${holderOf(within, sql`r`)}, case when r.id ~* ${UUID.source} or (
      select true from muster_resources where id = r.id and directory_id = ${within.directoryId} and name is not null
    ) is null then r.id end) as id
    from unnest(${keys}::text[]) wanted (key), lateral (
      select * from muster_import_rows where ${raw(column)} = wanted.key and import_id = ${within.importId} offset 0
    ) r order by r.turn`);
}

export function findInDirectory(
  database: Queryable,
  { directoryId }: Within,
  column: 'id' | 'name',
  types: readonly string[],
  keys: readonly string[],
): Promise<Found[]> {
  return database.query(sql`
    select wanted.key, allowed.type, r.id
    from unnest(${keys}::text[]) wanted (key), unnest(${types}::text[]) with ordinality allowed (type, n), lateral (
      select id from muster_resources
      where ${raw(column)} = wanted.key and directory_id = ${directoryId} and type = allowed.type offset 0
    ) r order by allowed.n`);
}

/** The groups that list these resources themselves. */
export function findDirectGroups(
  database: Queryable,
  directoryId: number,
  ids: readonly string[],
): Promise<{ memberId: string; name: string }[]> {
  return database.query(sql`
    select m.member_id as "memberId",
      (select name from muster_resources where id = m.group_id and directory_id = ${directoryId})
    from unnest(${ids}::text[]) wanted (id), lateral (
      select * from muster_members where member_id = wanted.id and directory_id = ${directoryId} offset 0
    ) m`);
}
