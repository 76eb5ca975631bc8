import sql, { type Sql } from 'sql-template-tag';
import type { Queryable } from './database.js';

export interface SetupLink {
  readonly id: string;
  readonly directoryId: number;
  /** The slug. */
  readonly directory: string;
  readonly name: string;
  readonly createdAt: Date;
  readonly expiresAt: Date;
  readonly revokedAt: Date | null;
  readonly credentialId: string | null;
  readonly connectedAt: Date | null;
}

function select(database: Queryable, rest: Sql): Promise<SetupLink[]> {
  return database.query(sql`
    select id, directory_id as "directoryId", (select slug from muster_directories where id = directory_id) as directory,
      name, created as "createdAt", expires as "expiresAt", revoked as "revokedAt", credential_id as "credentialId",
      connected as "connectedAt"
    from muster_setup_links ${rest}`);
}

export async function insertSetupLink(
  database: Queryable,
  directoryId: number,
  { id, name, digest, expiresAt }: Pick<SetupLink, 'id' | 'name' | 'expiresAt'> & { digest: Buffer },
): Promise<void> {
  await database.query(sql`
    insert into muster_setup_links (id, directory_id, name, digest, expires)
    values (${id}, ${directoryId}, ${name}, ${digest}, ${expiresAt})`);
}

/** Those that are not revoked, newest first. */
export function listSetupLinks(database: Queryable, directoryId: number): Promise<SetupLink[]> {
  return select(database, sql`where directory_id = ${directoryId} and revoked is null order by created desc, id`);
}

export async function findSetupLink(database: Queryable, digest: Buffer): Promise<SetupLink | undefined> {
  return (await select(database, sql`where digest = ${digest}`))[0];
}

export async function lockSetupLink(transaction: Queryable, id: string): Promise<SetupLink | undefined> {
  return (await select(transaction, sql`where id = ${id} for update`))[0];
}

export async function revokeSetupLink(database: Queryable, id: string): Promise<void> {
  await database.query(sql`update muster_setup_links set revoked = now() where id = ${id}`);
}

export async function attachCredential(transaction: Queryable, id: string, credentialId: string): Promise<void> {
  await transaction.query(sql`update muster_setup_links set credential_id = ${credentialId} where id = ${id}`);
}
