import { readStoredFilter } from '../scim/confinement.js';
import { attempt, quote, ScimError } from '../scim/errors.js';
import { eventTypesOf, matchesEventType } from '../scim/event.js';
import type { Condition } from '../scim/filter/condition.js';
import { isFromTarget } from '../scim/resource.js';
import type { Attribute, Registry, ResourceType } from '../scim/schema/model.js';

/** An event holds the resource alone, without what it shows of others. */
export function isInEvents(type: ResourceType, attribute: Attribute): boolean {
  const isMembership = attribute === type.members || attribute === type.groups;
  return !isMembership && !isFromTarget(type, attribute) && attribute.path !== 'meta.version';
}

/** A webhook's filter for each resource type, by name, as a search at the root would read it. */
export function compileEventFilter(registry: Registry, filter: string): Map<string, Condition> {
  const isUnfit = (type: ResourceType, attribute: Attribute): boolean => !isInEvents(type, attribute);
  const conditions = attempt(() => readStoredFilter(registry, filter, isUnfit, "is not part of a resource's events"));
  if (conditions instanceof ScimError) throw new ScimError(400, `filter: ${conditions.message}`);
  return conditions;
}

/** A misspelt type would otherwise select nothing, in silence. */
export function checkEventTypes(registry: Registry, patterns: readonly string[]): void {
  const known = eventTypesOf(registry);
  const unknown = patterns.find((pattern) => !known.some((type) => matchesEventType(pattern, type)));
  if (unknown !== undefined)
    throw new ScimError(400, `${quote(unknown)} is not an event type: use ${known.join(', ')}.`);
}
