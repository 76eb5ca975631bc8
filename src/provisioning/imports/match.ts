import type { Queryable } from '../../repository/database.js';
import { type Match, matchRows, UUID } from '../../repository/imports/matches.js';
import type { StagedRow } from '../../repository/imports/rows.js';
import { quote, ScimError } from '../../scim/errors.js';
import type { ResourceType } from '../../scim/schema/model.js';
import type { Run, Staged } from './state.js';

/** A staged row on its way through one transaction. */
export interface Item {
  readonly row: StagedRow;
  readonly type: ResourceType;
  readonly staged: Staged;
}

/** The resource that a row is about. */
export interface Target {
  readonly id: string;
  readonly exists: boolean;
}

/** Two systems both have a user 1, so a short id alone does not show that a new name is the same person's. */
function isOccupant({ row, type, staged }: Item, occupant: NonNullable<Match['occupant']>): boolean {
  const isSameAge = staged.created !== undefined && Date.parse(staged.created) === Date.parse(occupant.created);
  const hasSameKey = occupant.externalId !== null && occupant.externalId === staged.attributes.externalId;
  return !type.nameAttribute || UUID.test(row.given_id ?? '') || isSameAge || hasSameKey;
}

function targetOf(item: Item, { holder, isHolderInFile, occupant }: Match): Target | ScimError {
  const { row, type } = item;
  const id = row.id ?? '';
  const isOwn = occupant?.type === type.name && isOccupant(item, occupant);
  if (isOwn && (holder === null || !type.nameAttribute)) return { id, exists: true };
  if (holder !== null) {
    if (!isOwn && !(isHolderInFile && UUID.test(holder))) return { id: holder, exists: true };
    const remedy = isHolderInFile ? 'If this file renames that one, import it again.' : 'Rename or delete one of them.';
    return new ScimError(409, `Another ${type.name}, with the id ${quote(holder)}, has this name. ${remedy}`);
  }
  if (!occupant || id !== row.given_id) return { id, exists: false };
  const taken = `The id ${quote(id)} belongs to the ${occupant.type} ${quote(occupant.name ?? id)}`;
  return new ScimError(409, `${taken}. If this row is someone else, leave out its id.`);
}

/** For as many of the items as are independent: one that comes to an earlier one's resource has to be matched anew. */
export async function matchItems(
  run: Run,
  database: Queryable,
  items: readonly Item[],
): Promise<(Target | ScimError)[]> {
  const nameless = run.directory.registry.types.flatMap((type) => (type.nameAttribute ? [] : type.name));
  const matches = await matchRows(
    database,
    run.within,
    items.map(({ row }) => row),
    nameless,
  );
  const [targets, taken] = [[] as (Target | ScimError)[], new Set<string | null>()];
  for (const [index, match] of matches.entries()) {
    const item = items[index];
    if (!item || taken.has(match.holder) || taken.has(item.row.id)) break;
    const target = targetOf(item, match);
    if (!(target instanceof ScimError)) taken.add(target.id);
    targets.push(target);
  }
  return targets;
}
