import { type Transaction, withTransaction } from '../repository/lent-transaction.js';
import type { MemberChange } from '../repository/members.js';
import { schemasOf } from '../scim/document.js';
import { ScimError } from '../scim/errors.js';
import type { JsonObject } from '../scim/json.js';
import type { Draft } from './draft.js';
import type { Caller } from './job.js';
import type { Ledger } from './ledger.js';

/** One write that changes something, as an application's own code sees it. It holds no secrets. */
export interface Change {
  readonly operation: 'create' | 'update' | 'delete';
  /** The slug. */
  readonly directory: string;
  readonly resourceType: string;
  readonly id: string;
  /** Undefined after a deletion. */
  readonly resource: JsonObject | undefined;
  /** Undefined before a creation. */
  readonly previous: JsonObject | undefined;
  /** The ids that join and leave a group. A deleted resource also leaves every group that it was in. */
  readonly members: { readonly added: readonly string[]; readonly removed: readonly string[] };
  readonly actor: string;
  readonly requestId: string;
}

/** Refuses a change by returning the reason, or by throwing a ScimError. */
export type Validator = (change: Change) => string | undefined | Promise<string | undefined>;

export interface Hooks {
  readonly validators?: readonly Validator[];
  /** Runs in the write's transaction, after it. If it throws, both are undone, and other writes are not. */
  readonly onWrite?: (change: Change, transaction: Transaction) => unknown;
}

/** An application's own code failed, which fails the one write. */
export class HookError extends Error {
  override readonly name = 'HookError';
}

/** A new copy for each hook, so that none can alter what is stored. */
function changeOf(caller: Caller, { type, id, before, after }: Draft, members: readonly MemberChange[]): Change {
  const shown = (content?: { document: JsonObject }): JsonObject | undefined =>
    content && { schemas: schemasOf(type, content.document), id, ...structuredClone(content.document) };
  const ids = (added: boolean): string[] => members.flatMap((each) => (each.added === added ? each.memberId : []));
  return {
    operation: before ? (after ? 'update' : 'delete') : 'create',
    directory: caller.directory.slug,
    resourceType: type.name,
    id,
    resource: shown(after),
    previous: shown(before),
    members: { added: ids(true), removed: ids(false) },
    actor: caller.actor,
    requestId: caller.requestId,
  };
}

async function call<Result>(name: string, hook: () => Result): Promise<Awaited<Result>> {
  try {
    return await hook();
  } catch (cause) {
    throw cause instanceof ScimError ? cause : new HookError(`The application's ${name} failed`, { cause });
  }
}

/** Runs `save` between the validators and `onWrite`. */
export async function saveWithHooks<Result>(
  { validators = [], onWrite }: Hooks,
  ledger: Ledger,
  [caller, draft, members]: Parameters<typeof changeOf>,
  save: () => Promise<Result>,
): Promise<Result> {
  for (const validate of validators) {
    const reason = await call('validator', () => validate(changeOf(caller, draft, members)));
    if (typeof reason === 'string') throw new ScimError('invalidValue', reason);
  }
  if (!onWrite || ledger.isDryRun) return save();
  return ledger.provisionally(async () => {
    const result = await save();
    await ledger.flush();
    await call('onWrite', () =>
      withTransaction(ledger.transaction, (lent) => onWrite(changeOf(caller, draft, members), lent)),
    );
    return result;
  });
}
