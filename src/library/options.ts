/** What every function that consults a schema accepts. */
export interface Options {
  /** Schemas and resource types in the form of RFC 7643 §6 and §7, as the files in SCHEMAS_DIR hold them. */
  readonly schemas?: readonly object[];
  /** Refuses the providers' dialects, as a strict directory does. */
  readonly strict?: boolean;
}

export interface TypeOptions extends Options {
  /** The name of a resource type, such as `Group`. */
  readonly resourceType?: string;
}

export interface WriteOptions extends Options {
  /** Told of each thing that was skipped or coerced, by the rule's name and the attribute's path. */
  readonly onNote?: (note: { rule: string; attribute: string }) => void;
}
