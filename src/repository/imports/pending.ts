import sql, { raw } from 'sql-template-tag';
import { BY_INDEX, type Queryable } from '../database.js';
import type { Within } from './matches.js';
import type { Place } from './problems.js';

/** Someone who is to join or leave a group. */
export interface Pending extends Place {
  readonly group_name: string;
  readonly group_label: string;
  readonly member_id: string;
  readonly is_added: boolean;
  readonly outcome: 'created' | 'updated';
}

const CHUNK = 10_000;

export async function savePending(transaction: Queryable, importId: string, all: readonly Pending[]): Promise<void> {
  for (let start = 0; start < all.length; start += CHUNK) {
    await transaction.query(sql`
      insert into muster_import_members
        (import_id, group_name, group_label, member_id, is_added, position, line, label, outcome)
      select ${importId}, group_name, group_label, member_id, is_added, position, line, label, outcome
      from json_populate_recordset(null::muster_import_members, ${JSON.stringify(all.slice(start, start + CHUNK))})`);
  }
}

/** `groupsCreated` counts those that only a user's list of groups names. */
export async function countPending(
  transaction: Queryable,
  { directoryId, importId }: Within,
): Promise<Record<'membersAdded' | 'membersRemoved' | 'groupsCreated', number>> {
  const [counts] = await transaction.query<Awaited<ReturnType<typeof countPending>>>(sql`
    select coalesce(sum(added), 0)::bigint as "membersAdded", coalesce(sum(removed), 0)::bigint as "membersRemoved",
      count(*) filter (where added > 0 and coalesce(
        (select id from muster_resources where directory_id = ${directoryId} and type = 'Group' and name = group_name),
        (select id from muster_import_rows where name = group_name and import_id = ${importId} and type = 'Group' limit 1)
      ) is null) as "groupsCreated"
    from (
      select group_name, count(*) filter (where is_added) as added, count(*) filter (where not is_added) as removed
      from muster_import_members where import_id = ${importId} group by 1
    ) by_group`);
  return counts ?? { membersAdded: 0, membersRemoved: 0, groupsCreated: 0 };
}

export async function dropPending(transaction: Queryable, importId: string): Promise<void> {
  await transaction.query(sql`delete from muster_import_members where import_id = ${importId}`);
}

/** Removes and returns the next changes, group by group, for no more than `maxGroups` groups. */
export async function takePending(transaction: Queryable, importId: string, maxGroups: number): Promise<Pending[]> {
  await transaction.query(raw(BY_INDEX));
  const taken = await transaction.query<Pending>(sql`
    with taken as (
      delete from muster_import_members where ctid = any (array(
        select place from (
          select place, dense_rank() over (order by group_name) as rank from (
            select ctid as place, group_name from muster_import_members
            where import_id = ${importId} order by group_name, ordinal limit ${CHUNK}
          ) next
        ) ranked where rank <= ${maxGroups}))
      returning *
    )
    select * from taken order by group_name, ordinal`);
  await transaction.query(raw('set local enable_bitmapscan to default; set local enable_seqscan to default'));
  return taken;
}
