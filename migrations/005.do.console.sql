-- Counts every request, whereas muster_requests keeps only writes and failures.
create table muster_traffic (
  directory_id integer not null,
  minute timestamptz not null,
  requests integer not null,
  errors integer not null,
  primary key (directory_id, minute)
) with (fillfactor = 70);

-- Lets a customer's admin connect their provider to one directory, and do nothing else.
create table muster_setup_links (
  id text collate "C" primary key,
  directory_id integer not null references muster_directories on delete cascade,
  name text not null,
  digest bytea not null unique,
  created timestamptz not null default now(),
  expires timestamptz not null,
  revoked timestamptz,
  -- The last credential that the link issued, and when a SCIM request with it first succeeded.
  credential_id text collate "C",
  connected timestamptz
);
create index muster_setup_links_directory on muster_setup_links (directory_id);
create index muster_setup_links_waiting on muster_setup_links (credential_id) where connected is null;
