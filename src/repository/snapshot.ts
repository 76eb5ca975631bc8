import sql, { raw, type Sql } from 'sql-template-tag';
import type { JsonObject } from '../scim/json.js';
import type { Resource } from '../scim/resource.js';
import type { Selection } from '../scim/search.js';
import type { Database, Queryable } from './database.js';
import { readBounds } from './events.js';
import { MEMBER_NAME } from './members.js';
import { compileFilter } from './query/filter.js';
import type { Scope } from './query/subject.js';
import { RESOURCE_COLUMNS, type ResourceRow, toResource } from './resources.js';

const CHUNK = 1000;

/** A reader that stops reading is cut off, since its transaction holds a connection and keeps old rows alive. */
const OPENING = `set transaction isolation level repeatable read, read only; set local statement_timeout = 0;
  set local idle_in_transaction_session_timeout = '60s'; set local jit = off`;

interface SnapshotResource {
  readonly resourceType: string;
  readonly resourceId: string;
  readonly created: Date;
  readonly lastModified: Date;
  readonly document: JsonObject;
}

interface SnapshotMember {
  readonly groupId: string;
  readonly id: string;
  readonly type: string;
  readonly name: string;
}

/** A directory exactly as it was after one event. */
export interface Snapshot {
  readonly sequence: number;
  readonly resources: AsyncGenerator<SnapshotResource[]>;
  readonly members: AsyncGenerator<SnapshotMember[]>;
}

/** The cursor ends with the transaction, so it leaves no state on the connection. */
async function* fetchAll<Row>(transaction: Queryable, query: Sql): AsyncGenerator<Row[]> {
  await transaction.query(sql`declare snapshot no scroll cursor for ${query}`);
  for (let isLast = false; !isLast; ) {
    const rows = await transaction.query<Row>(raw(`fetch ${CHUNK} from snapshot`));
    isLast = rows.length < CHUNK;
    yield rows;
  }
  await transaction.query(sql`close snapshot`);
}

/** Read `resources` to their end before `members`. */
export function withSnapshot(
  database: Database,
  directoryId: number,
  use: (snapshot: Snapshot) => Promise<void>,
): Promise<void> {
  return database.transaction(async (transaction) => {
    const { head } = await readBounds(transaction, directoryId);
    const resources = sql`
      select type as "resourceType", id as "resourceId", created, last_modified as "lastModified", document
      from muster_resources where directory_id = ${directoryId} and ordinal > 0 order by type, ordinal`;
    const members = sql`
      select g.id as "groupId", m.member_id as id, m.member_type as type, (
        select ${MEMBER_NAME}
        from muster_resources where id = m.member_id and directory_id = ${directoryId}
      ) as name
      from muster_resources g, lateral (
        select * from muster_members where group_id = g.id and directory_id = ${directoryId} and position > 0
        order by position offset 0
      ) m
      where g.directory_id = ${directoryId} and g.type = 'Group' and g.ordinal > 0 order by g.ordinal, m.position`;
    await use({ sequence: head, resources: fetchAll(transaction, resources), members: fetchAll(transaction, members) });
  }, OPENING);
}

/** The selected resources as they were at one moment, type by type in creation order. */
export function withSelections(
  database: Database,
  scope: Scope,
  selections: readonly Selection[],
  use: (transaction: Queryable, chunks: AsyncGenerator<Resource[]>) => Promise<void>,
): Promise<void> {
  async function* chunks(transaction: Queryable): AsyncGenerator<Resource[]> {
    for (const { type, where } of selections) {
      const query = sql`select ${RESOURCE_COLUMNS} ${compileFilter(scope, type, where)} order by r.ordinal`;
      for await (const rows of fetchAll<ResourceRow>(transaction, query))
        yield rows.map((row) => toResource(type, row));
    }
  }
  return database.transaction((transaction) => use(transaction, chunks(transaction)), OPENING);
}
