import { randomUUID } from 'node:crypto';
import { findInDirectory } from '../../repository/imports/matches.js';
import { type Pending, takePending } from '../../repository/imports/pending.js';
import { saveProblems } from '../../repository/imports/problems.js';
import { attempt, quote } from '../../scim/errors.js';
import type { MemberOperation } from '../../scim/patch/members.js';
import { type ResourceType, typeNamed } from '../../scim/schema/model.js';
import { isFailure, type Write } from '../job.js';
import type { Ledger } from '../ledger.js';
import type { Apply } from '../writer.js';
import { inBatches } from './batches.js';
import { attributesOf } from './stage.js';
import type { Progress, Run } from './state.js';

const BATCH_GROUPS = 100;

/** A group that only users' rows name comes into being here. */
function writeOf(run: Run, type: ResourceType, id: string | undefined, changes: readonly Pending[]): Write | undefined {
  const ids = (isAdded: boolean): string[] =>
    changes.flatMap((each) => (each.is_added === isAdded ? each.member_id : []));
  const members: MemberOperation[] = [
    { kind: 'remove', ids: ids(false) },
    { kind: 'add', ids: ids(true) },
  ];
  if (id) return { type, id, intent: { method: 'PATCH', operations: [], members } };
  const displayName = changes.find((each) => each.is_added)?.group_label;
  if (displayName === undefined) return undefined;
  const attributes = attributesOf(type, { displayName }, { ...run.caller, strict: false, limits: run.services.limits });
  return { type, id: randomUUID(), intent: { method: 'POST', attributes, members } };
}

async function linkBatch(
  run: Run,
  { transaction }: Ledger,
  apply: Apply,
  size: number,
  fault?: Error,
): Promise<Partial<Progress>> {
  const { within } = run;
  const type = typeNamed(run.directory.registry, 'Group');
  const groups = new Map<string, Pending[]>();
  for (const change of await takePending(transaction, within.importId, size)) {
    if (!groups.get(change.group_name)?.push(change)) groups.set(change.group_name, [change]);
  }
  if (!type || groups.size === 0) return { stage: 'clearing' };
  const found = await findInDirectory(transaction, within, 'name', [type.name], [...groups.keys()]);

  const counts = { ...run.progress };
  for (const [name, changes] of groups) {
    const id = found.find(({ key }) => key === name)?.id ?? undefined;
    const write = fault ?? attempt(() => writeOf(run, type, id, changes));
    const outcome =
      !write || write instanceof Error ? write : (await apply([{ caller: run.caller, writes: [write] }]))[0]?.[0];
    if (!isFailure(outcome)) continue;

    const detail = `The members of ${quote(changes[0]?.group_label ?? name)} could not be changed: ${run.explain(outcome)}`;
    const rows = new Map(changes.map((change) => [change.position, { detail, ...change }]));
    for (const position of await saveProblems(transaction, within.importId, 'error', [...rows.values()])) {
      counts[rows.get(position)?.outcome ?? 'updated'] -= 1;
      counts.failed += 1;
    }
    for (const { is_added } of changes) counts[is_added ? 'membersAdded' : 'membersRemoved'] -= 1;
    if (!id) counts.groupsCreated = Math.max(counts.groupsCreated - 1, 0);
  }
  return counts;
}

/** Makes the changes of membership that the rows asked for, now that every group and member exists. */
export function linkStage(run: Run): Promise<void> {
  return inBatches(run, BATCH_GROUPS, (size, fault) =>
    run.advance((save) =>
      run.services.writer.transact(run.directory, { queryTimeoutMs: 0 }, async (ledger, apply) =>
        save(ledger.transaction, await linkBatch(run, ledger, apply, size, fault)),
      ),
    ),
  );
}
