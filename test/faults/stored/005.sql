-- Made by make.mjs. Its keys and tokens serve only this test.

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;

CREATE FUNCTION public.muster_groups_of(directory integer, member text) RETURNS TABLE(id text, direct boolean, ordinal bigint, display text)
    LANGUAGE sql STABLE
    AS $$
  with recursive reached (id, direct) as (
    select m.group_id, true from muster_members m where m.member_id = member collate "C" and m.directory_id = directory
    union
    select parent.group_id, false
    from reached, lateral (
      select m.group_id from muster_members m where m.member_id = reached.id and m.directory_id = directory offset 0
    ) parent
  )
  select found.id, found.direct, g.ordinal, g.display
  from (select reached.id, bool_or(reached.direct) as direct from reached group by reached.id) found, lateral (
    select r.ordinal, r.display from muster_resources r where r.id = found.id and r.directory_id = directory offset 0
  ) g
$$;

CREATE FUNCTION public.muster_related(directory integer, resource text, resource_type text, link_ids text[]) RETURNS text
    LANGUAGE plpgsql STABLE
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
declare
  groups jsonb;
  targets jsonb;
begin
  if resource_type = 'User' and exists (
    select from muster_members m where m.member_id = resource collate "C" and m.directory_id = directory
  ) then
    select jsonb_agg(
      jsonb_build_object('id', g.id, 'type', 'Group', 'display', g.display, 'direct', g.direct) order by g.ordinal
    ) into groups
    from muster_groups_of(directory, resource) g;
  end if;
  if cardinality(link_ids) > 0 then
    select jsonb_agg(jsonb_build_object('id', r.id, 'type', r.type, 'display', r.display) order by r.ordinal)
    into targets
    from muster_resources r where r.id = any (link_ids collate "C") and r.directory_id = directory;
  end if;
  if groups is null and targets is null then
    return null;
  end if;
  return jsonb_build_object('groups', coalesce(groups, '[]'), 'links', coalesce(targets, '[]'))::text;
end
$$;

CREATE FUNCTION public.muster_url_segment(id text) RETURNS text
    LANGUAGE sql IMMUTABLE STRICT
    AS $$
  select string_agg(
    case when part[1] ~ '^[A-Za-z0-9_.!~*''()-]' collate "C" then part[1]
      else regexp_replace(upper(encode(convert_to(part[1], 'UTF8'), 'hex')), '..', '%\&', 'g') end, '' order by n)
  from regexp_matches(id collate "C", '[A-Za-z0-9_.!~*''()-]+|.', 'g') with ordinality parts (part, n)
$$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.muster_access_tokens (
    digest bytea NOT NULL,
    credential_id text NOT NULL COLLATE pg_catalog."C",
    scopes text[] NOT NULL,
    expires timestamp with time zone NOT NULL
);

CREATE TABLE public.muster_attempts (
    directory_id integer NOT NULL,
    webhook_id text NOT NULL COLLATE pg_catalog."C",
    id bigint NOT NULL,
    sequence bigint NOT NULL,
    event_id uuid NOT NULL,
    event_type text NOT NULL,
    "time" timestamp with time zone NOT NULL,
    duration_ms real NOT NULL,
    status smallint,
    error text
);

ALTER TABLE public.muster_attempts ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.muster_attempts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.muster_credentials (
    id text NOT NULL COLLATE pg_catalog."C",
    directory_id integer NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    scopes text[] NOT NULL,
    filter text,
    digest bytea,
    hint text,
    trust jsonb,
    created timestamp with time zone DEFAULT now() NOT NULL,
    expires timestamp with time zone,
    revoked timestamp with time zone,
    last_used timestamp with time zone,
    CONSTRAINT muster_credentials_check CHECK (((digest IS NULL) <> (trust IS NULL))),
    CONSTRAINT muster_credentials_kind_check CHECK ((kind = ANY (ARRAY['token'::text, 'client'::text, 'issuer'::text])))
);

CREATE TABLE public.muster_directories (
    id integer NOT NULL,
    slug text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL,
    strict boolean DEFAULT false NOT NULL,
    enabled boolean DEFAULT true NOT NULL,
    rate_limit integer,
    definitions text DEFAULT '[]'::text NOT NULL,
    revision integer DEFAULT 1 NOT NULL,
    sequence bigint DEFAULT 0 NOT NULL,
    created timestamp with time zone DEFAULT now() NOT NULL,
    pruned bigint DEFAULT 0 NOT NULL,
    pruned_time timestamp with time zone,
    delivery_revision integer DEFAULT 1 NOT NULL,
    guard jsonb,
    guard_tripped timestamp with time zone,
    guard_since bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='50');

ALTER TABLE public.muster_directories ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.muster_directories_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.muster_events (
    directory_id integer NOT NULL,
    sequence bigint NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    type text NOT NULL,
    "time" timestamp with time zone NOT NULL,
    resource_type text NOT NULL COLLATE pg_catalog."C",
    resource_id text NOT NULL COLLATE pg_catalog."C",
    member_id text COLLATE pg_catalog."C",
    resource_created timestamp with time zone,
    resource_modified timestamp with time zone,
    version bigint NOT NULL,
    actor text NOT NULL,
    request_id text,
    method text NOT NULL,
    data jsonb,
    previous jsonb,
    changed_secrets text[],
    forgotten boolean
);

CREATE TABLE public.muster_import_chunks (
    import_id text NOT NULL COLLATE pg_catalog."C",
    "position" integer NOT NULL,
    content bytea NOT NULL
);
ALTER TABLE ONLY public.muster_import_chunks ALTER COLUMN content SET STORAGE EXTERNAL;

CREATE TABLE public.muster_import_members (
    import_id text NOT NULL COLLATE pg_catalog."C",
    group_name text NOT NULL COLLATE pg_catalog."C",
    ordinal bigint NOT NULL,
    group_label text NOT NULL,
    member_id text NOT NULL COLLATE pg_catalog."C",
    is_added boolean NOT NULL,
    "position" integer NOT NULL,
    line integer NOT NULL,
    label text,
    outcome text NOT NULL
);

ALTER TABLE public.muster_import_members ALTER COLUMN ordinal ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.muster_import_members_ordinal_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.muster_import_problems (
    import_id text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    "position" integer NOT NULL,
    line integer NOT NULL,
    name text,
    detail text NOT NULL,
    CONSTRAINT muster_import_problems_kind_check CHECK ((kind = ANY (ARRAY['error'::text, 'warning'::text])))
);

CREATE TABLE public.muster_import_rows (
    import_id text NOT NULL COLLATE pg_catalog."C",
    turn bigint NOT NULL,
    "position" integer NOT NULL,
    line integer NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    given_id text COLLATE pg_catalog."C",
    id text COLLATE pg_catalog."C",
    label text,
    body text NOT NULL
);

CREATE TABLE public.muster_imports (
    id text NOT NULL COLLATE pg_catalog."C",
    directory_id integer NOT NULL,
    options jsonb NOT NULL,
    progress jsonb NOT NULL,
    step integer DEFAULT 0 NOT NULL,
    created timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    finished timestamp with time zone
)
WITH (fillfactor='50');

CREATE TABLE public.muster_members (
    directory_id integer NOT NULL,
    group_id text NOT NULL COLLATE pg_catalog."C",
    member_id text NOT NULL COLLATE pg_catalog."C",
    member_type text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL
);

CREATE TABLE public.muster_migrations (
    version bigint NOT NULL,
    name text,
    md5 text,
    run_at timestamp with time zone
);

CREATE TABLE public.muster_requests (
    directory_id integer NOT NULL,
    "time" timestamp with time zone NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    request_id text NOT NULL COLLATE pg_catalog."C",
    method text NOT NULL,
    path text NOT NULL,
    status smallint NOT NULL,
    duration_ms real NOT NULL,
    actor text,
    address text,
    user_agent text,
    resource_type text,
    resource_ids text[] NOT NULL COLLATE pg_catalog."C",
    bulk_operation integer,
    request_body text,
    response_body text,
    notes jsonb NOT NULL
);

CREATE TABLE public.muster_resources (
    directory_id integer NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL COLLATE pg_catalog."C",
    ordinal bigint NOT NULL,
    version bigint NOT NULL,
    created timestamp with time zone NOT NULL,
    last_modified timestamp with time zone NOT NULL,
    document jsonb NOT NULL,
    secrets jsonb,
    name text COLLATE pg_catalog."C",
    external_id text COLLATE pg_catalog."C",
    display text COLLATE pg_catalog."C",
    folded_display text COLLATE pg_catalog."C",
    links text[] NOT NULL COLLATE pg_catalog."C",
    search jsonb NOT NULL
);

CREATE TABLE public.muster_settings (
    name text NOT NULL,
    value text NOT NULL
);

CREATE TABLE public.muster_setup_links (
    id text NOT NULL COLLATE pg_catalog."C",
    directory_id integer NOT NULL,
    name text NOT NULL,
    digest bytea NOT NULL,
    created timestamp with time zone DEFAULT now() NOT NULL,
    expires timestamp with time zone NOT NULL,
    revoked timestamp with time zone,
    credential_id text COLLATE pg_catalog."C",
    connected timestamp with time zone
);

CREATE TABLE public.muster_tasks (
    kind text NOT NULL,
    key text NOT NULL,
    run_at timestamp with time zone DEFAULT now() NOT NULL,
    lease text,
    leased_until timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL
);

CREATE TABLE public.muster_totals (
    directory_id integer NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    total bigint NOT NULL,
    deletions bigint NOT NULL
)
WITH (fillfactor='50');

CREATE TABLE public.muster_traffic (
    directory_id integer NOT NULL,
    minute timestamp with time zone NOT NULL,
    requests integer NOT NULL,
    errors integer NOT NULL
)
WITH (fillfactor='70');

CREATE TABLE public.muster_undeclared_attributes (
    directory_id integer NOT NULL,
    resource_type text NOT NULL COLLATE pg_catalog."C",
    attribute text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL,
    first_seen timestamp with time zone NOT NULL,
    last_seen timestamp with time zone NOT NULL
);

CREATE TABLE public.muster_unique_keys (
    directory_id integer NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    digest text NOT NULL COLLATE pg_catalog."C",
    resource_id text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE public.muster_webhooks (
    id text NOT NULL COLLATE pg_catalog."C",
    directory_id integer NOT NULL,
    settings json NOT NULL,
    root_url text NOT NULL,
    secret text NOT NULL,
    previous_secret text,
    previous_secret_expires timestamp with time zone,
    "position" bigint NOT NULL,
    revision integer DEFAULT 1 NOT NULL,
    paused text,
    failures integer DEFAULT 0 NOT NULL,
    next_attempt timestamp with time zone,
    created timestamp with time zone DEFAULT now() NOT NULL
)
WITH (fillfactor='50');

INSERT INTO public.muster_credentials VALUES ('fe603a0b-4e80-4553-b001-fa835dc800a6', 1, 'token', 'SCIM_TOKEN', '{read,write}', NULL, '\x63cbc8ba870d3ca6f59077afce586ef1aa4935a7d98c24f77473da6de5cc73a1', 'muster_scim_Fwub…', NULL, '2026-12-24 05:48:59.612805+00', NULL, NULL, NULL);
INSERT INTO public.muster_credentials VALUES ('fc8afe3f-209d-4b26-af7b-39c23527e571', 2, 'token', 'Application', '{read}', NULL, '\xc38b12d2b120f502c29d1b46b69f454f2237da4b304b54a7d9e12c8240868aba', 'muster_scim_Oesf…', NULL, '2026-12-24 05:48:59.888683+00', NULL, NULL, NULL);
INSERT INTO public.muster_credentials VALUES ('16cac577-b3ac-4965-af9d-06d0470185f5', 2, 'token', 'Leaked', '{read,write}', NULL, '\x667f17e6851c1e4d7da76a6b412a427e01b6020b07b32357a850da26d79063ae', 'muster_scim_KlCr…', NULL, '2026-12-24 05:48:59.89567+00', NULL, '2026-12-24 05:48:59.902911+00', NULL);
INSERT INTO public.muster_credentials VALUES ('e64c7abf-dbe5-4f35-8a00-8e68df16c1cf', 2, 'client', 'OAuth', '{read,write}', NULL, '\xde4f9e7527a56e4a9c7e309f19d91930da5959d6306d5bf233efb026366ff40a', 'muster_secret_bB_J…', NULL, '2026-12-24 05:48:59.91119+00', NULL, NULL, NULL);
INSERT INTO public.muster_credentials VALUES ('0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 2, 'token', 'Provider', '{read,write}', NULL, '\xcded4436ed70e39755fd9645f6b1dc0c187b1ab5cbba06406d8f86013c43e03a', 'muster_scim_cVLB…', NULL, '2026-12-24 05:48:59.878731+00', NULL, NULL, '2026-12-24 05:48:59.922639+00');

INSERT INTO public.muster_directories OVERRIDING SYSTEM VALUE VALUES (1, 'default', 'Default', false, true, NULL, '[]', 1, 0, '2026-12-24 05:48:59.13774+00', 0, NULL, 1, NULL, NULL, 0);
INSERT INTO public.muster_directories OVERRIDING SYSTEM VALUE VALUES (2, 'acme', 'Acme Ltd', false, true, NULL, '[{"name":"Device","description":"A computer or phone that the organisation lends out","endpoint":"/Devices","schema":"urn:example:scim:schemas:Device"},{"id":"urn:example:scim:schemas:Device","name":"Device","attributes":[{"name":"serialNumber","required":true,"uniqueness":"server","mutability":"immutable","pattern":"^[A-Za-z0-9-]{4,32}$"},{"name":"displayName","maxLength":100},{"name":"status","canonicalValues":["stocked","issued","retired"],"enforceCanonicalValues":true,"default":"stocked"},{"name":"macAddresses","multiValued":true,"uniqueness":"server","maxItems":4},{"name":"memoryGb","type":"integer","minimum":1,"maximum":4096},{"name":"purchased","type":"dateTime","notBefore":"2000-01-01T00:00:00Z"},{"name":"notes","searchable":false},{"name":"unlockCode","mutability":"writeOnly","minLength":6},{"name":"owner","type":"complex","subAttributes":[{"name":"value","caseExact":true},{"name":"$ref","type":"reference","referenceTypes":["User"],"mutability":"readOnly"},{"name":"display","mutability":"readOnly"}]}]}]', 2, 20, '2026-12-24 05:48:59.766004+00', 0, NULL, 3, NULL, NULL, 0);

INSERT INTO public.muster_events VALUES (2, 1, '4789ab46-acd5-402a-b21f-d1200db5aacb', 'user.created', '2026-12-24 05:48:59.983+00', 'User', 'aec7857f-b01a-4386-9115-7e353a700f67', NULL, '2026-12-24 05:48:59.983+00', '2026-12-24 05:48:59.983+00', 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '69d79f71-9487-4e02-bd84-56ba6afcc1bb', 'POST', '{"active": true, "emails": [{"type": "work", "value": "Ada@example.com", "primary": true}], "userName": "Ada", "externalId": "e1", "displayName": "Ada Lovelace"}', NULL, '{password}', NULL);
INSERT INTO public.muster_events VALUES (2, 2, 'ce9bb5b1-1e80-451c-824f-a52cf35259b4', 'user.created', '2026-12-24 05:49:00.006+00', 'User', '616c04b9-a264-4b0a-b7e0-de3604de2b25', NULL, '2026-12-24 05:49:00.006+00', '2026-12-24 05:49:00.006+00', 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 'a08344b6-0b12-430d-9943-40fb06d718cc', 'POST', '{"active": true, "userName": "Zoë", "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User": {"manager": {"value": "aec7857f-b01a-4386-9115-7e353a700f67"}, "department": "R&D"}}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 3, 'ef98252c-7175-4ad5-8b98-4dfef1666327', 'user.created', '2026-12-24 05:49:00.02+00', 'User', '5615ea7e-8265-4162-9f13-12c526a16894', NULL, '2026-12-24 05:49:00.02+00', '2026-12-24 05:49:00.02+00', 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '68431fcd-81b6-4703-80d1-6c0b2b6ef98c', 'POST', '{"active": true, "userName": "leaver"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 6, 'a7a38f99-b5ca-4a5f-ad78-24dd823e7130', 'group.member_added', '2026-12-24 05:49:00.038+00', 'Group', '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', 'aec7857f-b01a-4386-9115-7e353a700f67', NULL, NULL, 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '48e7f13b-dfaa-4dff-8db7-f560f8a64697', 'POST', '{"id": "aec7857f-b01a-4386-9115-7e353a700f67", "name": "Ada", "type": "User"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 7, '39dffdc8-4545-41ff-aa1f-a9c67895d488', 'group.member_added', '2026-12-24 05:49:00.038+00', 'Group', '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', '5615ea7e-8265-4162-9f13-12c526a16894', NULL, NULL, 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '48e7f13b-dfaa-4dff-8db7-f560f8a64697', 'POST', '{"id": "5615ea7e-8265-4162-9f13-12c526a16894", "name": "leaver", "type": "User"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 5, 'b3a2b951-5ca5-480b-bb84-a324886dc13d', 'group.created', '2026-12-24 05:49:00.038+00', 'Group', '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', NULL, '2026-12-24 05:49:00.038+00', '2026-12-24 05:49:00.038+00', 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '48e7f13b-dfaa-4dff-8db7-f560f8a64697', 'POST', '{"displayName": "Team"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 10, 'e32223e9-292e-4b38-86c5-e9fbff13269a', 'group.member_added', '2026-12-24 05:49:00.052+00', 'Group', 'bb5bb8ba-5141-4d97-b1f1-8dc38f143b94', '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', NULL, NULL, 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 'fa81f999-6b65-40c4-a202-ddd5a5ac5b0b', 'POST', '{"id": "721c591f-4d4e-4204-b03b-6fe4d9bf71c0", "name": "Team", "type": "Group"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 11, '8945bc95-3ee9-4213-b90d-6fd802449c66', 'group.member_added', '2026-12-24 05:49:00.052+00', 'Group', 'bb5bb8ba-5141-4d97-b1f1-8dc38f143b94', '616c04b9-a264-4b0a-b7e0-de3604de2b25', NULL, NULL, 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 'fa81f999-6b65-40c4-a202-ddd5a5ac5b0b', 'POST', '{"id": "616c04b9-a264-4b0a-b7e0-de3604de2b25", "name": "Zoë", "type": "User"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 9, '236e03ef-f37f-46ca-b434-bedc0cd8d967', 'group.created', '2026-12-24 05:49:00.052+00', 'Group', 'bb5bb8ba-5141-4d97-b1f1-8dc38f143b94', NULL, '2026-12-24 05:49:00.052+00', '2026-12-24 05:49:00.052+00', 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 'fa81f999-6b65-40c4-a202-ddd5a5ac5b0b', 'POST', '{"displayName": "Everyone"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 12, 'bc69f677-03fd-435d-8e7c-82f581c88012', 'device.created', '2026-12-24 05:49:00.063+00', 'Device', '8779f295-bb91-46c1-90cc-260bac123e2e', NULL, '2026-12-24 05:49:00.063+00', '2026-12-24 05:49:00.063+00', 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 'fad413f2-c2e4-4fa0-af9c-9dc7bdd43044', 'POST', '{"owner": {"value": "aec7857f-b01a-4386-9115-7e353a700f67"}, "status": "stocked", "memoryGb": 16, "purchased": "2024-02-29T11:00:00Z", "macAddresses": ["00:00:5e:00:53:01"], "serialNumber": "SN-0001"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 4, '464cc62b-26d6-4ba6-95b0-5f82e8c9a4fa', 'user.created', '2026-12-24 05:49:00.029+00', 'User', 'b68f3a5a-bad0-4b34-8996-5c5282e6a557', NULL, '2026-12-24 05:49:00.029+00', '2026-12-24 05:49:00.029+00', 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 'd0e6014a-76c3-496d-832e-b799d89d9823', 'POST', NULL, NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 14, '7b054698-9fe2-47e9-9331-1ecccc67211b', 'user.deleted', '2026-12-24 05:49:00.085+00', 'User', 'b68f3a5a-bad0-4b34-8996-5c5282e6a557', NULL, '2026-12-24 05:49:00.029+00', '2026-12-24 05:49:00.085+00', 2, 'admin', '21b7a932-568e-4fb1-85a4-399304a84733', 'FORGET', NULL, NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 8, '1e00be9c-1ee2-4b78-af3a-b7c0652debad', 'group.member_added', '2026-12-24 05:49:00.038+00', 'Group', '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', 'b68f3a5a-bad0-4b34-8996-5c5282e6a557', NULL, NULL, 1, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '48e7f13b-dfaa-4dff-8db7-f560f8a64697', 'POST', '{"id": "b68f3a5a-bad0-4b34-8996-5c5282e6a557", "type": "User"}', NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 13, '3ea1d7c7-a17a-4bae-bc38-80892cc7357a', 'group.member_removed', '2026-12-24 05:49:00.085+00', 'Group', '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', 'b68f3a5a-bad0-4b34-8996-5c5282e6a557', NULL, NULL, 2, 'admin', '21b7a932-568e-4fb1-85a4-399304a84733', 'FORGET', '{"id": "b68f3a5a-bad0-4b34-8996-5c5282e6a557", "type": "User"}', NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 15, '6e59b848-8350-48cb-8591-f44dbcd9b55c', 'user.forgotten', '2026-12-24 05:49:00.403+00', 'User', 'b68f3a5a-bad0-4b34-8996-5c5282e6a557', NULL, NULL, NULL, 0, 'admin', '21b7a932-568e-4fb1-85a4-399304a84733', 'FORGET', NULL, NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 16, 'b70a7354-40e0-4ac6-a3f3-3556dd1e1d9f', 'user.created', '2026-12-24 05:49:00.525+00', 'User', '9f82fb67-adc0-434b-8e0c-49fbd73647bb', NULL, '2026-12-24 05:49:00.525+00', '2026-12-24 05:49:00.525+00', 1, 'admin', '9b765ed8-ccc5-46bc-a0e2-855093f34dc8', 'IMPORT', '{"active": true, "emails": [{"type": "work", "value": "imported@example.com", "primary": true}], "userName": "imported@example.com"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 17, '964cc3e7-aca0-4905-b1e0-f19612de0ffb', 'user.deactivated', '2026-12-24 05:49:00.614+00', 'User', '616c04b9-a264-4b0a-b7e0-de3604de2b25', NULL, '2026-12-24 05:49:00.006+00', '2026-12-24 05:49:00.614+00', 2, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '3cdd8e41-a52c-4b07-8ad6-9f1cbbb33904', 'PATCH', '{"active": false, "userName": "Zoë", "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User": {"manager": {"value": "aec7857f-b01a-4386-9115-7e353a700f67"}, "department": "R&D"}}', '{"active": true}', NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 18, 'f986af19-4394-4fff-b7d2-5d5616e4bb96', 'user.updated', '2026-12-24 05:49:00.624+00', 'User', 'aec7857f-b01a-4386-9115-7e353a700f67', NULL, '2026-12-24 05:48:59.983+00', '2026-12-24 05:49:00.624+00', 2, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '6ec5b4b5-dde6-4ad0-8af3-ce106702a0eb', 'PATCH', '{"title": "Countess", "active": true, "emails": [{"type": "work", "value": "Ada@example.com", "primary": true}], "userName": "Ada", "externalId": "e1", "displayName": "Ada Lovelace"}', '{"title": null}', NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 19, '5a3c9c5f-a7a0-4512-b935-58459c96609e', 'group.member_removed', '2026-12-24 05:49:00.632+00', 'Group', '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', '5615ea7e-8265-4162-9f13-12c526a16894', NULL, NULL, 3, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 'ca85af6e-20ae-429b-9343-856c337109df', 'DELETE', '{"id": "5615ea7e-8265-4162-9f13-12c526a16894", "name": "leaver", "type": "User"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 20, 'bcf93bc7-fb59-4c12-8779-742b872f8ff0', 'user.deleted', '2026-12-24 05:49:00.632+00', 'User', '5615ea7e-8265-4162-9f13-12c526a16894', NULL, '2026-12-24 05:49:00.02+00', '2026-12-24 05:49:00.632+00', 2, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', 'ca85af6e-20ae-429b-9343-856c337109df', 'DELETE', NULL, '{"active": true, "userName": "leaver"}', NULL, NULL);

INSERT INTO public.muster_import_problems VALUES ('9b765ed8-ccc5-46bc-a0e2-855093f34dc8', 'error', 2, 3, 'bad@example.com', '''perhaps'' in the column ''Active'' is neither yes nor no, true nor false.');

INSERT INTO public.muster_imports VALUES ('9b765ed8-ccc5-46bc-a0e2-855093f34dc8', 2, '{"actor": "admin", "dryRun": false, "replace": false, "encoding": "UTF-8"}', '{"turn": 1, "notes": [], "stage": "finished", "total": 2, "failed": 1, "format": "csv", "warned": 0, "columns": [{"header": "E-mail", "attribute": "emails[type eq \"work\" and primary eq true].value"}, {"header": "E-mail", "attribute": "userName"}, {"header": "Active", "attribute": "active"}], "created": 1, "updated": 0, "encoding": "utf-8", "revision": 2, "sequence": 15, "unchanged": 0, "membersAdded": 0, "groupsCreated": 0, "hasSeparators": false, "unusedColumns": [], "membersRemoved": 0}', 8, '2026-12-24 05:49:00.422786+00', '2026-12-24 05:49:00.54621+00');

INSERT INTO public.muster_members VALUES (2, '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', 'aec7857f-b01a-4386-9115-7e353a700f67', 'User', 6);
INSERT INTO public.muster_members VALUES (2, 'bb5bb8ba-5141-4d97-b1f1-8dc38f143b94', '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', 'Group', 10);
INSERT INTO public.muster_members VALUES (2, 'bb5bb8ba-5141-4d97-b1f1-8dc38f143b94', '616c04b9-a264-4b0a-b7e0-de3604de2b25', 'User', 11);

INSERT INTO public.muster_migrations VALUES (0, NULL, NULL, NULL);
INSERT INTO public.muster_migrations VALUES (1, 'core', '598c02ec169a93956eb1046bb3b8c1fe', '2026-12-24 05:48:59.241+00');
INSERT INTO public.muster_migrations VALUES (2, 'operations', 'dabf6179e7f23ba7277002eb621858ca', '2026-12-24 05:48:59.259+00');
INSERT INTO public.muster_migrations VALUES (3, 'delivery', 'e67119b3a8184fe3483e05dc32c65243', '2026-12-24 05:48:59.271+00');
INSERT INTO public.muster_migrations VALUES (4, 'imports', '95a96d0c4a3c1a7a42b8d2c425e4c92f', '2026-12-24 05:48:59.286+00');
INSERT INTO public.muster_migrations VALUES (5, 'console', 'e244a4083250c6301c81d6b3886a6e5d', '2026-12-24 05:48:59.292+00');

INSERT INTO public.muster_requests VALUES (2, '2026-12-24 05:49:00.06+00', '00000007-4548-4722-9072-a77b70463182', 'fad413f2-c2e4-4fa0-af9c-9dc7bdd43044', 'POST', '/scim/acme/v2/Devices', 201, 8.599874, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '127.0.0.1', 'node', 'Device', '{8779f295-bb91-46c1-90cc-260bac123e2e}', NULL, '{"serialNumber":"SN-0001","macAddresses":["00:00:5e:00:53:01"],"memoryGb":16,"purchased":"2024-02-29T12:00:00+01:00","owner":{"value":"aec7857f-b01a-4386-9115-7e353a700f67"}}', '{"schemas":["urn:example:scim:schemas:Device"],"id":"8779f295-bb91-46c1-90cc-260bac123e2e","serialNumber":"SN-0001","status":"stocked","macAddresses":["00:00:5e:00:53:01"],"memoryGb":16,"purchased":"2024-02-29T11:00:00Z","owner":{"value":"aec7857f-b01a-4386-9115-7e353a700f67","$ref":"http://127.0.0.1:40599/scim/acme/v2/Users/aec7857f-b01a-4386-9115-7e353a700f67","display":"Ada Lovelace"},"meta":{"resourceType":"Device","created":"2026-12-24T05:49:00.063Z","lastModified":"2026-12-24T05:49:00.063Z","location":"http://127.0.0.1:40599/scim/acme/v2/Devices/8779f295-bb91-46c1-90cc-260bac123e2e","version":"W/\"1-8f8071ffe57d76d8\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-24 05:49:00.05+00', '00000006-7c4c-4983-9850-53c949473893', 'fa81f999-6b65-40c4-a202-ddd5a5ac5b0b', 'POST', '/scim/acme/v2/Groups', 201, 7.958028, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '127.0.0.1', 'node', 'Group', '{bb5bb8ba-5141-4d97-b1f1-8dc38f143b94,721c591f-4d4e-4204-b03b-6fe4d9bf71c0,616c04b9-a264-4b0a-b7e0-de3604de2b25}', NULL, '{"displayName":"Everyone","members":[{"value":"721c591f-4d4e-4204-b03b-6fe4d9bf71c0"},{"value":"616c04b9-a264-4b0a-b7e0-de3604de2b25"}]}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:Group"],"id":"bb5bb8ba-5141-4d97-b1f1-8dc38f143b94","displayName":"Everyone","meta":{"resourceType":"Group","created":"2026-12-24T05:49:00.052Z","lastModified":"2026-12-24T05:49:00.052Z","location":"http://127.0.0.1:40599/scim/acme/v2/Groups/bb5bb8ba-5141-4d97-b1f1-8dc38f143b94","version":"W/\"1\""},"members":[{"value":"721c591f-4d4e-4204-b03b-6fe4d9bf71c0","$ref":"http://127.0.0.1:40599/scim/acme/v2/Groups/721c591f-4d4e-4204-b03b-6fe4d9bf71c0","display":"Team","type":"Group"},{"value":"616c04b9-a264-4b0a-b7e0-de3604de2b25","$ref":"http://127.0.0.1:40599/scim/acme/v2/Users/616c04b9-a264-4b0a-b7e0-de3604de2b25","display":"Zoë","type":"User"}]}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-24 05:49:00.019+00', '00000003-c17f-46c9-a595-f3ac1eab2823', '68431fcd-81b6-4703-80d1-6c0b2b6ef98c', 'POST', '/scim/acme/v2/Users', 201, 5.853571, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '127.0.0.1', 'node', 'User', '{5615ea7e-8265-4162-9f13-12c526a16894}', NULL, '{"userName":"leaver"}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User"],"id":"5615ea7e-8265-4162-9f13-12c526a16894","userName":"leaver","active":true,"meta":{"resourceType":"User","created":"2026-12-24T05:49:00.020Z","lastModified":"2026-12-24T05:49:00.020Z","location":"http://127.0.0.1:40599/scim/acme/v2/Users/5615ea7e-8265-4162-9f13-12c526a16894","version":"W/\"1\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-24 05:49:00.004+00', '00000002-be23-41a0-a70b-415793a3082a', 'a08344b6-0b12-430d-9943-40fb06d718cc', 'POST', '/scim/acme/v2/Users', 201, 12.678696, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '127.0.0.1', 'node', 'User', '{616c04b9-a264-4b0a-b7e0-de3604de2b25}', NULL, '{"userName":"Zoë","urn:ietf:params:scim:schemas:extension:enterprise:2.0:User":{"department":"R&D","manager":{"value":"aec7857f-b01a-4386-9115-7e353a700f67"}}}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User","urn:ietf:params:scim:schemas:extension:enterprise:2.0:User"],"id":"616c04b9-a264-4b0a-b7e0-de3604de2b25","userName":"Zoë","active":true,"urn:ietf:params:scim:schemas:extension:enterprise:2.0:User":{"manager":{"value":"aec7857f-b01a-4386-9115-7e353a700f67","$ref":"http://127.0.0.1:40599/scim/acme/v2/Users/aec7857f-b01a-4386-9115-7e353a700f67","displayName":"Ada Lovelace"},"department":"R&D"},"meta":{"resourceType":"User","created":"2026-12-24T05:49:00.006Z","lastModified":"2026-12-24T05:49:00.006Z","location":"http://127.0.0.1:40599/scim/acme/v2/Users/616c04b9-a264-4b0a-b7e0-de3604de2b25","version":"W/\"1-8f8071ffe57d76d8\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-24 05:48:59.918+00', '00000001-d3d5-4ec3-a6f8-2d9714b0a6a1', '69d79f71-9487-4e02-bd84-56ba6afcc1bb', 'POST', '/scim/acme/v2/Users', 201, 80.66191, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '127.0.0.1', 'node', 'User', '{aec7857f-b01a-4386-9115-7e353a700f67}', NULL, '{"userName":"Ada","displayName":"Ada Lovelace","externalId":"e1","emails":[{"value":"Ada@example.com","type":"work","primary":true}],"password":"[redacted]"}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User"],"id":"aec7857f-b01a-4386-9115-7e353a700f67","externalId":"e1","userName":"Ada","displayName":"Ada Lovelace","active":true,"emails":[{"value":"Ada@example.com","type":"work","primary":true}],"meta":{"resourceType":"User","created":"2026-12-24T05:48:59.983Z","lastModified":"2026-12-24T05:48:59.983Z","location":"http://127.0.0.1:40599/scim/acme/v2/Users/aec7857f-b01a-4386-9115-7e353a700f67","version":"W/\"1\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-24 05:49:00.631+00', '0000000a-872e-46ff-a55e-caba9eed2f82', 'ca85af6e-20ae-429b-9343-856c337109df', 'DELETE', '/scim/acme/v2/Users/5615ea7e-8265-4162-9f13-12c526a16894', 204, 7.349949, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '127.0.0.1', 'node', 'User', '{5615ea7e-8265-4162-9f13-12c526a16894}', NULL, NULL, NULL, '[]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-24 05:49:00.622+00', '00000009-dd0e-43b3-b02e-69b28561293a', '6ec5b4b5-dde6-4ad0-8af3-ce106702a0eb', 'PATCH', '/scim/acme/v2/Users/aec7857f-b01a-4386-9115-7e353a700f67', 200, 7.004324, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '127.0.0.1', 'node', 'User', '{aec7857f-b01a-4386-9115-7e353a700f67}', NULL, '{"Operations":[{"op":"add","path":"title","value":"Countess"}]}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User"],"id":"aec7857f-b01a-4386-9115-7e353a700f67","externalId":"e1","userName":"Ada","displayName":"Ada Lovelace","title":"Countess","active":true,"emails":[{"type":"work","value":"Ada@example.com","primary":true}],"groups":[{"value":"721c591f-4d4e-4204-b03b-6fe4d9bf71c0","$ref":"http://127.0.0.1:40599/scim/acme/v2/Groups/721c591f-4d4e-4204-b03b-6fe4d9bf71c0","display":"Team","type":"direct"},{"value":"bb5bb8ba-5141-4d97-b1f1-8dc38f143b94","$ref":"http://127.0.0.1:40599/scim/acme/v2/Groups/bb5bb8ba-5141-4d97-b1f1-8dc38f143b94","display":"Everyone","type":"indirect"}],"meta":{"resourceType":"User","created":"2026-12-24T05:48:59.983Z","lastModified":"2026-12-24T05:49:00.624Z","location":"http://127.0.0.1:40599/scim/acme/v2/Users/aec7857f-b01a-4386-9115-7e353a700f67","version":"W/\"2-19fe0138359d1589\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-24 05:49:00.61+00', '00000008-bee5-49df-b3bf-9dde33f450ae', '3cdd8e41-a52c-4b07-8ad6-9f1cbbb33904', 'PATCH', '/scim/acme/v2/Users/616c04b9-a264-4b0a-b7e0-de3604de2b25', 200, 10.560295, 'token:0fb6f6b2-5c19-443e-8774-f0decd5c01e1', '127.0.0.1', 'node', 'User', '{616c04b9-a264-4b0a-b7e0-de3604de2b25}', NULL, '{"Operations":[{"op":"replace","path":"active","value":false}]}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User","urn:ietf:params:scim:schemas:extension:enterprise:2.0:User"],"id":"616c04b9-a264-4b0a-b7e0-de3604de2b25","userName":"Zoë","active":false,"groups":[{"value":"bb5bb8ba-5141-4d97-b1f1-8dc38f143b94","$ref":"http://127.0.0.1:40599/scim/acme/v2/Groups/bb5bb8ba-5141-4d97-b1f1-8dc38f143b94","display":"Everyone","type":"direct"}],"urn:ietf:params:scim:schemas:extension:enterprise:2.0:User":{"manager":{"value":"aec7857f-b01a-4386-9115-7e353a700f67","$ref":"http://127.0.0.1:40599/scim/acme/v2/Users/aec7857f-b01a-4386-9115-7e353a700f67","displayName":"Ada Lovelace"},"department":"R&D"},"meta":{"resourceType":"User","created":"2026-12-24T05:49:00.006Z","lastModified":"2026-12-24T05:49:00.614Z","location":"http://127.0.0.1:40599/scim/acme/v2/Users/616c04b9-a264-4b0a-b7e0-de3604de2b25","version":"W/\"2-e35a22a89c83ee38\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');

INSERT INTO public.muster_resources VALUES (2, 'bb5bb8ba-5141-4d97-b1f1-8dc38f143b94', 'Group', 9, 1, '2026-12-24 05:49:00.052+00', '2026-12-24 05:49:00.052+00', '{"displayName": "Everyone"}', NULL, 'everyone', NULL, 'Everyone', 'everyone', '{}', '{"2:Group": {"schemas": ["urn:ietf:params:scim:schemas:core:2.0:group"]}}');
INSERT INTO public.muster_resources VALUES (2, '8779f295-bb91-46c1-90cc-260bac123e2e', 'Device', 12, 1, '2026-12-24 05:49:00.063+00', '2026-12-24 05:49:00.063+00', '{"owner": {"value": "aec7857f-b01a-4386-9115-7e353a700f67"}, "status": "stocked", "memoryGb": 16, "purchased": "2024-02-29T11:00:00Z", "macAddresses": ["00:00:5e:00:53:01"], "serialNumber": "SN-0001"}', NULL, 'sn-0001', NULL, 'SN-0001', 'sn-0001', '{aec7857f-b01a-4386-9115-7e353a700f67}', '{"2:Device": {"owner": {"value": "aec7857f-b01a-4386-9115-7e353a700f67"}, "status": "stocked", "schemas": ["urn:example:scim:schemas:device"], "memoryGb": 16, "purchased": "2024-02-29T11:00:00.000000Z", "macAddresses": ["00:00:5e:00:53:01"]}}');
INSERT INTO public.muster_resources VALUES (2, '9f82fb67-adc0-434b-8e0c-49fbd73647bb', 'User', 16, 1, '2026-12-24 05:49:00.525+00', '2026-12-24 05:49:00.525+00', '{"active": true, "emails": [{"type": "work", "value": "imported@example.com", "primary": true}], "userName": "imported@example.com"}', NULL, 'imported@example.com', NULL, 'imported@example.com', 'imported@example.com', '{}', '{"2:User": {"active": true, "emails": [{"type": "work", "value": "imported@example.com", "primary": true}], "schemas": ["urn:ietf:params:scim:schemas:core:2.0:user"]}}');
INSERT INTO public.muster_resources VALUES (2, '616c04b9-a264-4b0a-b7e0-de3604de2b25', 'User', 2, 2, '2026-12-24 05:49:00.006+00', '2026-12-24 05:49:00.614+00', '{"active": false, "userName": "Zoë", "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User": {"manager": {"value": "aec7857f-b01a-4386-9115-7e353a700f67"}, "department": "R&D"}}', NULL, 'zoë', NULL, 'Zoë', 'zoë', '{aec7857f-b01a-4386-9115-7e353a700f67}', '{"2:User": {"active": false, "schemas": ["urn:ietf:params:scim:schemas:core:2.0:user", "urn:ietf:params:scim:schemas:extension:enterprise:2.0:user"], "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User": {"manager": {"value": "aec7857f-b01a-4386-9115-7e353a700f67"}, "department": "r&d"}}}');
INSERT INTO public.muster_resources VALUES (2, 'aec7857f-b01a-4386-9115-7e353a700f67', 'User', 1, 2, '2026-12-24 05:48:59.983+00', '2026-12-24 05:49:00.624+00', '{"title": "Countess", "active": true, "emails": [{"type": "work", "value": "Ada@example.com", "primary": true}], "userName": "Ada", "externalId": "e1", "displayName": "Ada Lovelace"}', '{"password": "$argon2id$v=19$m=19456,t=2,p=1$AAQst+fBmqxPORAy/rDInQ$MMowGTnNr+r5UWLgkmGZfaa66xRQIjy2rMq0//YYrnI"}', 'ada', 'e1', 'Ada Lovelace', 'ada lovelace', '{}', '{"2:User": {"title": "countess", "active": true, "emails": [{"type": "work", "value": "ada@example.com", "primary": true}], "schemas": ["urn:ietf:params:scim:schemas:core:2.0:user"], "displayName": "ada lovelace"}}');
INSERT INTO public.muster_resources VALUES (2, '721c591f-4d4e-4204-b03b-6fe4d9bf71c0', 'Group', 5, 3, '2026-12-24 05:49:00.038+00', '2026-12-24 05:49:00.632+00', '{"displayName": "Team"}', NULL, 'team', NULL, 'Team', 'team', '{}', '{"2:Group": {"schemas": ["urn:ietf:params:scim:schemas:core:2.0:group"]}}');

INSERT INTO public.muster_settings VALUES ('cursor_key', 'd478771f-8cef-47b1-b176-930074dd9faee3f1aac5-279c-4fc3-b5d1-3127e828be1e');
INSERT INTO public.muster_settings VALUES ('definitions', '[]');
INSERT INTO public.muster_settings VALUES ('signing_key', '{"kty":"EC","x":"FjHbXRCSbqVPbEHqamOCAVKbVDRQFzEPM0LG6YjiLCE","y":"_xCKD7_5t3Zmof53tZGuIV3z2By5hU6SjB8d5kZI56U","crv":"P-256","d":"Juh4_BJ8hSYY7kdvlFKDrFWgEqZJGk2hwnUlX32eie4","kid":"6XKhMZpE4Jpt_2pGcQ--LW-ema7QWBfZQCYnSvpcQs0","alg":"ES256","use":"sig"}');
INSERT INTO public.muster_settings VALUES ('scim_token', 'generated:63cbc8ba870d3ca6f59077afce586ef1aa4935a7d98c24f77473da6de5cc73a1');
INSERT INTO public.muster_settings VALUES ('admin_token', 'setting:901d2530ff01176e7fc4a669cc3f8e59f3f8488c24fc2a202b68dec87a299ed1');

INSERT INTO public.muster_setup_links VALUES ('4801a1c4-2ee2-4829-8ae5-8d1ec9ec5305', 2, 'IT', '\x001d60fe6ac39d90fdcae3ac05646da173e7d5cca535ad7db606a4fa35c8624b', '2026-12-24 05:49:00.657681+00', '2026-12-31 05:49:00.657+00', NULL, NULL, NULL);

INSERT INTO public.muster_tasks VALUES ('retention', '', '2026-12-24 05:58:59.701444+00', NULL, '-infinity');
INSERT INTO public.muster_tasks VALUES ('webhook', '40b26c18-db3b-42a0-8528-7aee53250be9', '2026-12-24 05:49:00.782787+00', NULL, '-infinity');

INSERT INTO public.muster_totals VALUES (2, 'Group', 2, 0);
INSERT INTO public.muster_totals VALUES (2, 'Device', 1, 0);
INSERT INTO public.muster_totals VALUES (2, 'User', 3, 2);

INSERT INTO public.muster_traffic VALUES (2, '2026-12-24 05:49:00+00', 23, 0);

INSERT INTO public.muster_unique_keys VALUES (2, 'Device', 'XnsYwm6z0TzpXgK2mg_IcbBvQVA5RgWWgjiHTFMhoRY', '8779f295-bb91-46c1-90cc-260bac123e2e');

INSERT INTO public.muster_webhooks VALUES ('40b26c18-db3b-42a0-8528-7aee53250be9', 2, '{"url":"http://127.0.0.1/hook","types":["user.*"],"format":"json"}', 'http://127.0.0.1:40599', 'whsec_6ncVuJq13lI4JOz65im1PYOC4h6fcVJAzXrRoXRGfvA=', NULL, NULL, 20, 1, NULL, 0, NULL, '2026-12-24 05:49:00.644615+00');

SELECT pg_catalog.setval('public.muster_attempts_id_seq', 1, false);

SELECT pg_catalog.setval('public.muster_directories_id_seq', 2, true);

SELECT pg_catalog.setval('public.muster_import_members_ordinal_seq', 1, false);

ALTER TABLE ONLY public.muster_access_tokens
    ADD CONSTRAINT muster_access_tokens_pkey PRIMARY KEY (digest);

ALTER TABLE ONLY public.muster_attempts
    ADD CONSTRAINT muster_attempts_pkey PRIMARY KEY (webhook_id, id);

ALTER TABLE ONLY public.muster_credentials
    ADD CONSTRAINT muster_credentials_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.muster_directories
    ADD CONSTRAINT muster_directories_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.muster_directories
    ADD CONSTRAINT muster_directories_slug_key UNIQUE (slug);

ALTER TABLE ONLY public.muster_events
    ADD CONSTRAINT muster_events_pkey PRIMARY KEY (directory_id, sequence);

ALTER TABLE ONLY public.muster_import_chunks
    ADD CONSTRAINT muster_import_chunks_pkey PRIMARY KEY (import_id, "position");

ALTER TABLE ONLY public.muster_import_members
    ADD CONSTRAINT muster_import_members_pkey PRIMARY KEY (import_id, group_name, ordinal);

ALTER TABLE ONLY public.muster_import_problems
    ADD CONSTRAINT muster_import_problems_pkey PRIMARY KEY (import_id, kind, "position");

ALTER TABLE ONLY public.muster_imports
    ADD CONSTRAINT muster_imports_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.muster_members
    ADD CONSTRAINT muster_members_pkey PRIMARY KEY (member_id, group_id, directory_id);

ALTER TABLE ONLY public.muster_migrations
    ADD CONSTRAINT muster_migrations_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public.muster_requests
    ADD CONSTRAINT muster_requests_pkey PRIMARY KEY (directory_id, "time", id);

ALTER TABLE ONLY public.muster_resources
    ADD CONSTRAINT muster_resources_pkey PRIMARY KEY (id, directory_id);

ALTER TABLE ONLY public.muster_settings
    ADD CONSTRAINT muster_settings_pkey PRIMARY KEY (name);

ALTER TABLE ONLY public.muster_setup_links
    ADD CONSTRAINT muster_setup_links_digest_key UNIQUE (digest);

ALTER TABLE ONLY public.muster_setup_links
    ADD CONSTRAINT muster_setup_links_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.muster_tasks
    ADD CONSTRAINT muster_tasks_pkey PRIMARY KEY (kind, key);

ALTER TABLE ONLY public.muster_totals
    ADD CONSTRAINT muster_totals_pkey PRIMARY KEY (directory_id, type);

ALTER TABLE ONLY public.muster_traffic
    ADD CONSTRAINT muster_traffic_pkey PRIMARY KEY (directory_id, minute);

ALTER TABLE ONLY public.muster_undeclared_attributes
    ADD CONSTRAINT muster_undeclared_attributes_pkey PRIMARY KEY (directory_id, resource_type, attribute);

ALTER TABLE ONLY public.muster_unique_keys
    ADD CONSTRAINT muster_unique_keys_pkey PRIMARY KEY (directory_id, type, digest);

ALTER TABLE ONLY public.muster_webhooks
    ADD CONSTRAINT muster_webhooks_pkey PRIMARY KEY (id);

CREATE INDEX muster_access_tokens_credential ON public.muster_access_tokens USING btree (credential_id);

CREATE INDEX muster_attempts_age ON public.muster_attempts USING btree (directory_id, "time");

CREATE INDEX muster_credentials_digest ON public.muster_credentials USING btree (digest) WHERE (digest IS NOT NULL);

CREATE INDEX muster_credentials_directory ON public.muster_credentials USING btree (directory_id, kind);

CREATE INDEX muster_credentials_issuer ON public.muster_credentials USING hash (((trust ->> 'issuer'::text)));

CREATE UNIQUE INDEX muster_credentials_trust ON public.muster_credentials USING btree (md5(((trust - '{jwks,jwksUri,algorithms,scopeClaim,subjectClaim,subjectAttribute}'::text[]))::text)) WHERE ((kind = 'issuer'::text) AND (revoked IS NULL));

CREATE INDEX muster_events_group ON public.muster_events USING btree (resource_id, directory_id, sequence) WHERE (member_id IS NOT NULL);

CREATE INDEX muster_events_leavers ON public.muster_events USING btree (directory_id, "time") WHERE (type = ANY (ARRAY['user.deactivated'::text, 'user.deleted'::text]));

CREATE INDEX muster_events_member ON public.muster_events USING btree (member_id, directory_id, sequence) WHERE (member_id IS NOT NULL);

CREATE INDEX muster_events_resource ON public.muster_events USING btree (resource_id, directory_id, sequence) WHERE (member_id IS NULL);

CREATE INDEX muster_import_rows_given_id ON public.muster_import_rows USING btree (given_id, import_id) WHERE (given_id IS NOT NULL);

CREATE INDEX muster_import_rows_name ON public.muster_import_rows USING btree (name, import_id) WHERE (name IS NOT NULL);

CREATE INDEX muster_import_rows_order ON public.muster_import_rows USING btree (import_id, turn) WHERE (turn > 0);

CREATE INDEX muster_imports_directory ON public.muster_imports USING btree (directory_id, created);

CREATE INDEX muster_members_nested ON public.muster_members USING btree (group_id, directory_id) WHERE (member_type = 'Group'::text);

CREATE INDEX muster_members_order ON public.muster_members USING btree (group_id, directory_id, "position") WHERE ("position" > 0);

CREATE INDEX muster_requests_failed ON public.muster_requests USING btree (directory_id, "time", id) WHERE (status >= 400);

CREATE INDEX muster_requests_request_id ON public.muster_requests USING btree (request_id);

CREATE INDEX muster_requests_resources ON public.muster_requests USING gin (resource_ids);

CREATE INDEX muster_resources_external_id ON public.muster_resources USING btree (directory_id, type, external_id) WHERE (external_id IS NOT NULL);

CREATE INDEX muster_resources_last_modified ON public.muster_resources USING btree (directory_id, type, last_modified) WHERE (last_modified > '-infinity'::timestamp with time zone);

CREATE UNIQUE INDEX muster_resources_name ON public.muster_resources USING btree (directory_id, type, name) WHERE (name IS NOT NULL);

CREATE INDEX muster_resources_name_parts ON public.muster_resources USING gin (name public.gin_trgm_ops) WITH (gin_pending_list_limit='256');

CREATE UNIQUE INDEX muster_resources_order ON public.muster_resources USING btree (directory_id, type, ordinal) WHERE (ordinal > 0);

CREATE INDEX muster_resources_search ON public.muster_resources USING gin (search jsonb_path_ops) WITH (gin_pending_list_limit='256');

CREATE INDEX muster_setup_links_directory ON public.muster_setup_links USING btree (directory_id);

CREATE INDEX muster_setup_links_waiting ON public.muster_setup_links USING btree (credential_id) WHERE (connected IS NULL);

CREATE INDEX muster_webhooks_directory ON public.muster_webhooks USING btree (directory_id);

ALTER TABLE ONLY public.muster_access_tokens
    ADD CONSTRAINT muster_access_tokens_credential_id_fkey FOREIGN KEY (credential_id) REFERENCES public.muster_credentials(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_credentials
    ADD CONSTRAINT muster_credentials_directory_id_fkey FOREIGN KEY (directory_id) REFERENCES public.muster_directories(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_import_problems
    ADD CONSTRAINT muster_import_problems_import_id_fkey FOREIGN KEY (import_id) REFERENCES public.muster_imports(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_imports
    ADD CONSTRAINT muster_imports_directory_id_fkey FOREIGN KEY (directory_id) REFERENCES public.muster_directories(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_setup_links
    ADD CONSTRAINT muster_setup_links_directory_id_fkey FOREIGN KEY (directory_id) REFERENCES public.muster_directories(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_webhooks
    ADD CONSTRAINT muster_webhooks_directory_id_fkey FOREIGN KEY (directory_id) REFERENCES public.muster_directories(id) ON DELETE CASCADE;

