create table muster_imports (
  id text collate "C" primary key,
  directory_id integer not null references muster_directories on delete cascade,
  options jsonb not null,
  -- How far the job has come, and its counts. It is saved in the transaction of the writes that it counts.
  progress jsonb not null,
  -- Moves with each save, so that a job that was cancelled or taken over cannot commit again.
  step integer not null default 0,
  created timestamptz not null default clock_timestamp(),
  finished timestamptz
) with (fillfactor = 50);
create index muster_imports_directory on muster_imports (directory_id, created);

create table muster_import_problems (
  import_id text collate "C" not null references muster_imports on delete cascade,
  kind text collate "C" not null check (kind in ('error', 'warning')),
  -- Counts the file's resources. `line` is the number by which a person finds one.
  position integer not null,
  line integer not null,
  name text,
  detail text not null,
  primary key (import_id, kind, position)
);

-- The job empties the next three tables as it ends, also when its directory has been deleted.
create table muster_import_chunks (
  import_id text collate "C" not null,
  position integer not null,
  content bytea not null,
  primary key (import_id, position)
);
-- It is read once, so compressing it would only cost time.
alter table muster_import_chunks alter content set storage external;

-- As in muster_resources, each index is partial so that the planner takes the one that fits.
create table muster_import_rows (
  import_id text collate "C" not null,
  -- The order of writing: groups come last.
  turn bigint not null,
  position integer not null,
  line integer not null,
  type text collate "C" not null,
  -- Folded.
  name text collate "C",
  given_id text collate "C",
  -- What a creation will use, known early so that other rows can point at it. Null once the row has failed.
  id text collate "C",
  label text,
  body text not null
);
create index muster_import_rows_order on muster_import_rows (import_id, turn) where turn > 0;
create index muster_import_rows_name on muster_import_rows (name, import_id) where name is not null;
create index muster_import_rows_given_id on muster_import_rows (given_id, import_id) where given_id is not null;

-- Changes of membership wait here until every resource exists, and are then made group by group.
create table muster_import_members (
  import_id text collate "C" not null,
  -- Folded.
  group_name text collate "C" not null,
  ordinal bigint generated always as identity,
  group_label text not null,
  member_id text collate "C" not null,
  is_added boolean not null,
  -- The row that asked for it, and how that was counted.
  position integer not null,
  line integer not null,
  label text,
  outcome text not null,
  primary key (import_id, group_name, ordinal)
);

-- An id as it stands in a URL. Those that were moved in from another server may hold any character.
create function muster_url_segment(id text) returns text
language sql immutable strict as $$
  select string_agg(
    case when part[1] ~ '^[A-Za-z0-9_.!~*''()-]' collate "C" then part[1]
      else regexp_replace(upper(encode(convert_to(part[1], 'UTF8'), 'hex')), '..', '%\&', 'g') end, '' order by n)
  from regexp_matches(id collate "C", '[A-Za-z0-9_.!~*''()-]+|.', 'g') with ordinality parts (part, n)
$$;
