import { schemasOf } from './document.js';
import { applyMergePatch, isEqual, isObject, type Json, type JsonObject } from './json.js';
import { locationOf, type Site } from './resource.js';
import { type Registry, typeNamed } from './schema/model.js';

/** One entry of a directory's log. */
export interface Event {
  readonly id: string;
  readonly sequence: number;
  readonly type: string;
  readonly time: Date;
  readonly resourceType: string;
  readonly resourceId: string;
  /** Set on a member event, whose resource is the group. */
  readonly memberId: string | null;
  /** These two are set exactly on the events that change a document. */
  readonly created: Date | null;
  readonly lastModified: Date | null;
  readonly version: number;
  readonly actor: string;
  readonly requestId: string | null;
  readonly method: string;
  readonly data: JsonObject | null;
  readonly previous: JsonObject | null;
  readonly changedSecrets: string[] | null;
  readonly isForgotten: boolean;
}

const GUARD_EVENTS = ['guard.tripped', 'guard.released'] as const;

export function eventTypesOf({ types }: Registry): string[] {
  const ofResources = types.flatMap(({ name, groups, members }) =>
    [
      ...['created', 'updated', 'deleted'],
      ...(groups ? ['deactivated', 'reactivated', 'forgotten'] : []),
      ...(members ? ['member_added', 'member_removed'] : []),
    ].map((what) => `${name.toLowerCase()}.${what}`),
  );
  return [...ofResources, ...GUARD_EVENTS];
}

/** A pattern is an event type, `user.*` for all of one resource type, or `*`. */
export function matchesEventType(pattern: string, type: string): boolean {
  return /^(.*\.)?\*$/.test(pattern) ? type.startsWith(pattern.slice(0, -1)) : pattern === type;
}

/** Of an event that changes a document: the document before it, or undefined for a creation. */
export function documentBefore({ data, previous }: Pick<Event, 'data' | 'previous'>): JsonObject | undefined {
  return previous ? applyMergePatch(data ?? {}, previous) : undefined;
}

interface Stamp {
  readonly resourceType: string;
  readonly resourceId: string;
  readonly created: Date | null;
  readonly lastModified: Date | null;
}

/** A resource as events and snapshots show it: without what it shows of others, and so without an entity tag. */
export function representAlone(site: Site, stamp: Stamp, document: JsonObject): JsonObject {
  const { resourceType, resourceId: id, created, lastModified } = stamp;
  const type = typeNamed(site.registry, resourceType);
  const times = { created: created?.toISOString(), lastModified: lastModified?.toISOString() };
  return {
    schemas: type && schemasOf(type, document),
    id,
    ...document,
    meta: { resourceType, ...times, location: type && locationOf(site, type, id) },
  };
}

export function representEvent(site: Site, event: Event): JsonObject {
  const { id, sequence, type, resourceType, resourceId, actor, requestId, method, version, data, previous } = event;
  const isDeletion = event.created !== null && data === null;
  return {
    id,
    sequence,
    type,
    time: event.time.toISOString(),
    resourceType,
    resourceId,
    version,
    actor,
    requestId,
    method,
    data: data && event.created ? representAlone(site, event, data) : data,
    previous: previous && isDeletion ? representAlone(site, event, previous) : previous,
    changedSecrets: event.changedSecrets ?? undefined,
    forgotten: event.isForgotten || undefined,
  };
}

export interface Change {
  readonly path: string;
  readonly from: Json;
  readonly to: Json;
}

/** What differs between two documents, by PATCH path. A list counts as one value. */
export function changesBetween(from: JsonObject, to: JsonObject, prefix = ''): Change[] {
  return [...new Set([...Object.keys(to), ...Object.keys(from)])].flatMap((key): Change[] => {
    const [source = null, target = null] = [from[key], to[key]];
    if (isEqual(source, target)) return [];
    const [left, right] = [source ?? {}, target ?? {}];
    if (!isObject(left) || !isObject(right)) return [{ path: prefix + key, from: source, to: target }];
    return changesBetween(left, right, `${prefix}${key}${key.includes(':') ? ':' : '.'}`);
  });
}
