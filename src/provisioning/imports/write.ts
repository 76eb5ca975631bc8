import { countPending, type Pending, savePending } from '../../repository/imports/pending.js';
import { type Problem, saveProblems } from '../../repository/imports/problems.js';
import { markFailed, readRows, type StagedRow } from '../../repository/imports/rows.js';
import { quote, ScimError } from '../../scim/errors.js';
import { Notes } from '../../scim/notes.js';
import { typeNamed } from '../../scim/schema/model.js';
import { invalid } from '../files/entry.js';
import { isFailure, type Write } from '../job.js';
import type { Ledger } from '../ledger.js';
import { pacer } from '../pace.js';
import type { Apply } from '../writer.js';
import { inBatches } from './batches.js';
import { type Item, matchItems } from './match.js';
import { mergeAttributes } from './merge.js';
import { type Plan, relate } from './relate.js';
import { attributesOf } from './stage.js';
import type { Progress, Run, Staged } from './state.js';

const BATCH_ROWS = 1000;
const BATCH_BYTES = 2 * 1024 * 1024;
/** Of rows with passwords, each of which takes a deliberately slow hash. */
const BATCH_SECRETS = 50;

type Prepared = Item | { readonly row: StagedRow; readonly error: Error };

/** Does what needs no lock: hashing, and validating anew if the schemas have changed since the file was read. */
async function prepare(run: Run, row: StagedRow): Promise<Item> {
  const { directory, services, progress } = run;
  const type = typeNamed(directory.registry, row.type);
  if (!type) throw invalid(`The directory no longer has the resource type ${quote(row.type)}.`);
  let staged: Staged = JSON.parse(row.body);
  const isRevised = progress.revision !== directory.revision;
  if (isRevised) {
    const context = { strict: false, limits: services.limits, notes: new Notes() };
    staged = { ...staged, attributes: attributesOf(type, staged.attributes, context) };
  }
  if (!(staged.hasSecrets || isRevised)) return { row, type, staged };
  const [target] = await matchItems(run, services.database, [{ row, type, staged }]);
  const id = target && !(target instanceof ScimError) ? target.id : '';
  const write: Write = { type, id, intent: { method: 'PUT', attributes: staged.attributes, members: [] } };
  const { intent } = await services.writer.prepare(run.caller, write);
  return { row, type, staged: { ...staged, attributes: 'attributes' in intent ? intent.attributes : {} } };
}

async function prepareAll(run: Run, rows: readonly StagedRow[]): Promise<Prepared[]> {
  const [all, pace] = [[] as Prepared[], pacer()];
  let secrets = 0;
  for (const row of rows) {
    if (row.id === null) continue;
    const prepared = await prepare(run, row).catch((error: Error) => {
      if (error instanceof ScimError) return { row, error };
      throw error;
    });
    all.push(prepared);
    if ('staged' in prepared && prepared.staged.hasSecrets && ++secrets === BATCH_SECRETS) break;
    await pace();
  }
  return all;
}

function writeOf({ options }: Run, { type, id, exists, attributes, staged, row }: Plan): Write {
  if (!exists) {
    const created = staged.created === undefined ? undefined : new Date(staged.created);
    const moved = id === row.given_id || created ? { created } : undefined;
    return { type, id, moved, intent: { method: 'POST', attributes, members: [] } };
  }
  const merge: Write['merge'] = (stored, given) => mergeAttributes(type.root, stored, given, staged.partialLists ?? []);
  return { type, id, merge: options.replace ? undefined : merge, intent: { method: 'PUT', attributes, members: [] } };
}

/** Writes a leading part of the batch, and returns what that changes of the progress. */
async function writeBatch(
  run: Run,
  ledger: Ledger,
  apply: Apply,
  batch: readonly Prepared[],
): Promise<Partial<Progress>> {
  const { transaction } = ledger;
  const { importId } = run.within;
  const counts = { ...run.progress, sequence: run.progress.sequence ?? ledger.sequence };
  const items = batch.filter((each) => 'staged' in each);
  const targets = await matchItems(run, transaction, items);
  const next = items[targets.length];
  const handled = next ? batch.slice(0, batch.indexOf(next)) : batch;
  const failures = handled.filter((each) => 'error' in each);

  const [plans, strangers] = [[] as Plan[], [] as number[]];
  for (const [index, target] of targets.entries()) {
    const { row, type, staged } = items[index] as Item;
    if (target instanceof ScimError) {
      failures.push({ row, error: target });
      strangers.push(row.turn);
      continue;
    }
    const isIdLost = row.given_id !== null && target.id !== row.given_id;
    const cause = target.exists ? `the ${type.name} with this name has another` : 'a resource of another type has it';
    const warnings = isIdLost ? [`The id ${quote(row.given_id ?? '')} was not kept, since ${cause}.`] : [];
    plans.push({ row, type, staged, attributes: staged.attributes, memberships: [], warnings, ...target });
  }
  await markFailed(transaction, importId, strangers, strangers);
  await relate(run, transaction, plans);
  const [outcomes = []] = await apply([{ caller: run.caller, writes: plans.map((plan) => writeOf(run, plan)) }]);

  const [pending, warnings] = [[] as Pending[], [] as Problem[]];
  for (const [index, plan] of plans.entries()) {
    const [{ row, memberships }, result] = [plan, outcomes[index]];
    if (isFailure(result)) {
      failures.push({ row, error: result });
      continue;
    }
    const { position, line, label } = row;
    const outcome = plan.exists ? 'updated' : 'created';
    counts[ledger.changed.has(plan.id) || memberships.length > 0 ? outcome : 'unchanged'] += 1;
    for (const membership of memberships) pending.push({ position, line, label, outcome, ...membership });
    if (plan.warnings.length > 0) warnings.push({ detail: plan.warnings.join(' '), ...row });
  }
  await savePending(transaction, importId, pending);
  await markFailed(
    transaction,
    importId,
    failures.map(({ row }) => row.turn),
    [],
  );
  await saveProblems(
    transaction,
    importId,
    'error',
    failures.map(({ row, error }) => ({ detail: run.explain(error), ...row })),
  );
  await saveProblems(transaction, importId, 'warning', warnings);
  return {
    ...counts,
    failed: counts.failed + failures.length,
    warned: counts.warned + warnings.length,
    turn: handled.at(-1)?.row.turn,
  };
}

/** Writes each row's own attributes. The counts and the position commit with the writes, so each row counts once. */
export function writeStage(run: Run): Promise<void> {
  const { services, directory, within, options } = run;
  return inBatches(run, BATCH_ROWS, async (limit, fault) => {
    const range = { after: run.progress.turn ?? 0, limit, maxBytes: BATCH_BYTES };
    const rows = await readRows(services.database, within.importId, range);
    if (rows.length === 0) {
      const stage = options.dryRun ? 'clearing' : 'linking';
      return run.commit(async (transaction) => ({ stage, ...(await countPending(transaction, within)) }));
    }
    const batch = fault ? rows.map((row) => ({ row, error: fault })) : await prepareAll(run, rows);
    if (batch.length === 0) return run.commit(async () => ({ turn: rows.at(-1)?.turn }));
    await run.advance((save) =>
      services.writer.transact(directory, { queryTimeoutMs: 0, isDryRun: options.dryRun }, async (ledger, apply) =>
        save(ledger.transaction, await writeBatch(run, ledger, apply, batch)),
      ),
    );
  });
}
