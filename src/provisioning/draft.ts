import { type Claim, claimId, type StoredResource } from '../repository/resources.js';
import { type SearchCopy, searchCopyOf, uniqueKeysOf } from '../repository/search-copy.js';
import { heedsRenaming, isWithin } from '../scim/confinement.js';
import { replaceDocument } from '../scim/document.js';
import { ScimError } from '../scim/errors.js';
import { isEqual, type JsonObject } from '../scim/json.js';
import type { Limits } from '../scim/limits.js';
import { applyPatch } from '../scim/patch/apply.js';
import type { Operation } from '../scim/patch/operation.js';
import { matchesEntityTag, represent } from '../scim/resource.js';
import { secretsFor } from '../scim/schema/conform.js';
import { leafOf, type ResourceType } from '../scim/schema/model.js';
import { joinSecrets, splitSecrets } from '../scim/secrets.js';
import { type Caller, notFound, type Write } from './job.js';

export interface Content {
  readonly document: JsonObject;
  readonly secrets: JsonObject | undefined;
  readonly copy: SearchCopy;
}

/** What a write would make of a resource, before uniqueness and members are looked at. */
export interface Draft {
  readonly type: ResourceType;
  readonly id: string;
  readonly before: StoredResource | undefined;
  /** Undefined for a deletion. */
  readonly after: Content | undefined;
  /** For a resource that comes back, when it was first created. */
  readonly created?: Date;
  /** And the version that it had last, so that no old entity tag matches again. */
  readonly lastVersion?: number;
  readonly claims: readonly Claim[];
  readonly releases: readonly Claim[];
}

/** `whole` is a document with its secrets. */
export function contentOf(directoryId: number, type: ResourceType, whole: JsonObject): Content {
  const { visible: document, secrets } = splitSecrets(type.root, whole);
  return { document, secrets, copy: searchCopyOf(directoryId, type, document) };
}

export function claimsOf(type: ResourceType, document: JsonObject | undefined): Claim[] {
  return document ? uniqueKeysOf(type, document).map((key) => ({ type, ...key })) : [];
}

function without(claims: readonly Claim[], others: readonly Claim[]): Claim[] {
  const ids = new Set(others.map(claimId));
  return claims.filter((claim) => !ids.has(claimId(claim)));
}

/**
 * Whether an operation sets what the resource shows of others. To compare that with the truth would tell a confined
 * credential about hidden groups and managers, and refuse it for repeating what it sees. So it is ignored, as in a PUT.
 */
function echoesOthers(type: ResourceType, { op, attribute, subAttribute }: Operation): boolean {
  const isOfLink = subAttribute?.mutability === 'readOnly' && type.links.some((chain) => leafOf(chain) === attribute);
  return op !== 'remove' && (attribute === type.groups || isOfLink);
}

function documentAfter(
  { directory, baseUrl, confinement }: Caller,
  { type, id, intent, ifMatch, ifDocument, merge }: Write,
  before: StoredResource | undefined,
  limits: Limits,
): JsonObject | undefined {
  if (ifDocument !== undefined && !isEqual(ifDocument, before?.document ?? null)) {
    throw new ScimError(409, `The ${type.name} changed while the restore ran.`);
  }
  if (intent.method === 'RESTORE') {
    // The log holds no secrets, so the present ones stay.
    return joinSecrets(intent.document, secretsFor(before?.document ?? {}, before?.secrets ?? {}, intent.document));
  }
  if (intent.method === 'POST') return replaceDocument(type, intent.attributes);
  const site = { baseUrl, registry: directory.registry };
  if (before?.type.name !== type.name || !isWithin(confinement, site, before)) throw notFound(type, id);
  if (ifMatch !== undefined && !matchesEntityTag(ifMatch, before.entityTag)) {
    throw new ScimError(412, `The ${type.name} has changed; its version is now ${before.entityTag}.`);
  }
  if (intent.method === 'DELETE') return undefined;
  const stored = joinSecrets(before.document, before.secrets);
  if (intent.method !== 'PATCH') {
    return replaceDocument(type, merge?.(stored, intent.attributes) ?? intent.attributes, stored);
  }

  const operations = intent.operations.filter((operation) => !(confinement && echoesOthers(type, operation)));
  const patched = applyPatch(type, stored, operations, represent(site, before));
  // What no PUT could carry would keep a client that reads, edits and replaces from ever updating it.
  if (JSON.stringify(patched).length > limits.maxBodyBytes) {
    throw new ScimError(413, `The ${type.name} would grow beyond ${limits.maxBodyBytes} bytes (MAX_BODY_BYTES).`);
  }
  return patched;
}

function isLeaving({ groups }: ResourceType, before: JsonObject, after: JsonObject): boolean {
  return groups !== undefined && before.active !== false && after.active === false;
}

/** The content that a confined credential may write. A deactivation always gets through, if need be alone. */
function confine(caller: Caller, { type, id }: Write, before: StoredResource | undefined, content: Content): Content {
  const { directory, baseUrl, confinement, notes } = caller;
  if (!confinement) return content;
  const [now, { document }] = [new Date(), content];
  const after = { created: now, lastModified: now, entityTag: '', related: undefined, ...before, type, id, document };
  if (!isWithin(confinement, { baseUrl, registry: directory.registry }, after)) {
    if (!before || !isLeaving(type, before.document, document)) {
      throw new ScimError(403, `The ${type.name} would fall outside the filter that confines this credential.`);
    }
    notes.add('deactivation-only', 'active');
    return contentOf(directory.id, type, { ...joinSecrets(before.document, before.secrets), active: false });
  }
  if (type.members && before && heedsRenaming(confinement, directory.registry, before, after)) {
    throw new ScimError(403, 'The new name would change whom the filter that confines this credential selects.');
  }
  return content;
}

export function draftOf(caller: Caller, write: Write, before: StoredResource | undefined, limits: Limits): Draft {
  const { type, id } = write;
  const whole = documentAfter(caller, write, before, limits);
  const after = whole && confine(caller, write, before, contentOf(caller.directory.id, type, whole));
  const [held, wanted] = [claimsOf(type, before?.document), claimsOf(type, after?.document)];
  const created = write.intent.method === 'RESTORE' ? write.intent.created : write.moved?.created;
  return { type, id, before, after, created, claims: without(wanted, held), releases: without(held, wanted) };
}

export function changesContent({ before, after }: Draft): boolean {
  return !(before && after && isEqual(before.document, after.document) && isEqual(before.secrets, after.secrets));
}

export function nextVersion({ before, lastVersion = 0 }: Draft): number {
  return (before?.version ?? lastVersion) + 1;
}
