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

INSERT INTO public.muster_credentials VALUES ('50fafb01-9648-40c9-96e0-00b3131f61ab', 1, 'token', 'SCIM_TOKEN', '{read,write}', NULL, '\x80ff9c2743113cd740ad366bc5a21d84f5e6d3283e2b1a171139c6baf5c1b9fe', 'muster_scim_Djr2…', NULL, '2026-12-21 18:11:33.926939+00', NULL, NULL, NULL);
INSERT INTO public.muster_credentials VALUES ('ff305171-4a77-41e2-80a3-b7342220f9a4', 2, 'token', 'Application', '{read}', NULL, '\x0f485305e88d93a9e0f7296073cb3b5ad7830c997f57811dc30283ebb296b5aa', 'muster_scim_1DMo…', NULL, '2026-12-21 18:11:34.288085+00', NULL, NULL, NULL);
INSERT INTO public.muster_credentials VALUES ('2becf158-474f-4267-8b1a-9676a52a4ae3', 2, 'token', 'Leaked', '{read,write}', NULL, '\x97e11525ba7ce1084e2003c7af21e34545edb4a5ac11916ef0c310aeac5cc9af', 'muster_scim_6ZcB…', NULL, '2026-12-21 18:11:34.296976+00', NULL, '2026-12-21 18:11:34.30753+00', NULL);
INSERT INTO public.muster_credentials VALUES ('b9f7aaee-abef-40a1-90e0-8ee4eed1f592', 2, 'client', 'OAuth', '{read,write}', NULL, '\xbbaaec8eec4a914cadc61c395140c91be8b222bdccad204c292963777c0a4bd0', 'muster_secret_y5am…', NULL, '2026-12-21 18:11:34.315162+00', NULL, NULL, NULL);
INSERT INTO public.muster_credentials VALUES ('2c654c17-86e2-4074-9a31-da9583983f45', 2, 'token', 'Provider', '{read,write}', NULL, '\x61aea60ff1d2c686b1dbd3f3eaad99ff7197257eb7db11e6a1c88e3c522c44f5', 'muster_scim_H3wD…', NULL, '2026-12-21 18:11:34.277902+00', NULL, NULL, '2026-12-21 18:11:34.324693+00');

INSERT INTO public.muster_directories OVERRIDING SYSTEM VALUE VALUES (1, 'default', 'Default', false, true, NULL, '[]', 1, 0, '2026-12-21 18:11:33.586312+00', 0, NULL, 1, NULL, NULL, 0);
INSERT INTO public.muster_directories OVERRIDING SYSTEM VALUE VALUES (2, 'acme', 'Acme Ltd', false, true, NULL, '[{"name":"Device","description":"A computer or phone that the organisation lends out","endpoint":"/Devices","schema":"urn:example:scim:schemas:Device"},{"id":"urn:example:scim:schemas:Device","name":"Device","attributes":[{"name":"serialNumber","required":true,"uniqueness":"server","mutability":"immutable","pattern":"^[A-Za-z0-9-]{4,32}$"},{"name":"displayName","maxLength":100},{"name":"status","canonicalValues":["stocked","issued","retired"],"enforceCanonicalValues":true,"default":"stocked"},{"name":"macAddresses","multiValued":true,"uniqueness":"server","maxItems":4},{"name":"memoryGb","type":"integer","minimum":1,"maximum":4096},{"name":"purchased","type":"dateTime","notBefore":"2000-01-01T00:00:00Z"},{"name":"notes","searchable":false},{"name":"unlockCode","mutability":"writeOnly","minLength":6},{"name":"owner","type":"complex","subAttributes":[{"name":"value","caseExact":true},{"name":"$ref","type":"reference","referenceTypes":["User"],"mutability":"readOnly"},{"name":"display","mutability":"readOnly"}]}]}]', 2, 20, '2026-12-21 18:11:34.115469+00', 0, NULL, 3, NULL, NULL, 0);

INSERT INTO public.muster_events VALUES (2, 1, '155d7497-9109-4cca-8e5d-a1edbcf0e135', 'user.created', '2026-12-21 18:11:34.385+00', 'User', '31b9a57d-0b90-40f9-b615-f7072c2369ed', NULL, '2026-12-21 18:11:34.385+00', '2026-12-21 18:11:34.385+00', 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '03c0a436-f503-4514-978b-9e985803ad7c', 'POST', '{"active": true, "emails": [{"type": "work", "value": "Ada@example.com", "primary": true}], "userName": "Ada", "externalId": "e1", "displayName": "Ada Lovelace"}', NULL, '{password}', NULL);
INSERT INTO public.muster_events VALUES (2, 2, 'ac701e45-3481-4e01-8806-17f7795bd5fd', 'user.created', '2026-12-21 18:11:34.402+00', 'User', '1afcf7d0-283c-4ad3-82fa-40ff79203cbe', NULL, '2026-12-21 18:11:34.402+00', '2026-12-21 18:11:34.402+00', 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '499539aa-24cc-42f5-968a-14dda9e54ad1', 'POST', '{"active": true, "userName": "Zoë", "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User": {"manager": {"value": "31b9a57d-0b90-40f9-b615-f7072c2369ed"}, "department": "R&D"}}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 3, 'edbfc0f5-83bb-4ff3-b1e6-43d9017f1039', 'user.created', '2026-12-21 18:11:34.412+00', 'User', '9ccbf875-716b-41b8-8dbe-cf1c71e65649', NULL, '2026-12-21 18:11:34.412+00', '2026-12-21 18:11:34.412+00', 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '14ee4179-9ff7-45c6-b744-aa72b39b072f', 'POST', '{"active": true, "userName": "leaver"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 6, '10109bba-ab3b-4ad3-910c-e19b3ff9d198', 'group.member_added', '2026-12-21 18:11:34.431+00', 'Group', '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', '31b9a57d-0b90-40f9-b615-f7072c2369ed', NULL, NULL, 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '3a9c1fb6-f85a-453c-a03e-c1c302e907c7', 'POST', '{"id": "31b9a57d-0b90-40f9-b615-f7072c2369ed", "name": "Ada", "type": "User"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 7, 'd12fa667-839b-46b9-b670-57e7f450699c', 'group.member_added', '2026-12-21 18:11:34.431+00', 'Group', '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', '9ccbf875-716b-41b8-8dbe-cf1c71e65649', NULL, NULL, 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '3a9c1fb6-f85a-453c-a03e-c1c302e907c7', 'POST', '{"id": "9ccbf875-716b-41b8-8dbe-cf1c71e65649", "name": "leaver", "type": "User"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 5, '02fcdc7c-36f7-4dd2-89fd-623d8b756cd9', 'group.created', '2026-12-21 18:11:34.431+00', 'Group', '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', NULL, '2026-12-21 18:11:34.431+00', '2026-12-21 18:11:34.431+00', 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '3a9c1fb6-f85a-453c-a03e-c1c302e907c7', 'POST', '{"displayName": "Team"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 10, '6c1bae21-7c1c-4fa0-8fe6-9dee96979cab', 'group.member_added', '2026-12-21 18:11:34.447+00', 'Group', '945ea064-0776-476c-80e9-17ee3b7ddb2d', '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', NULL, NULL, 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '2efe1dcf-a93b-48e3-bfff-ebef11e97abd', 'POST', '{"id": "613bdab1-d1a0-4700-950a-5cc06a8bdc3a", "name": "Team", "type": "Group"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 11, '81d9317f-eece-4730-81fc-a6c19725ae98', 'group.member_added', '2026-12-21 18:11:34.447+00', 'Group', '945ea064-0776-476c-80e9-17ee3b7ddb2d', '1afcf7d0-283c-4ad3-82fa-40ff79203cbe', NULL, NULL, 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '2efe1dcf-a93b-48e3-bfff-ebef11e97abd', 'POST', '{"id": "1afcf7d0-283c-4ad3-82fa-40ff79203cbe", "name": "Zoë", "type": "User"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 9, 'cb3753bf-2a9e-465e-b59d-ca68d6b61358', 'group.created', '2026-12-21 18:11:34.447+00', 'Group', '945ea064-0776-476c-80e9-17ee3b7ddb2d', NULL, '2026-12-21 18:11:34.447+00', '2026-12-21 18:11:34.447+00', 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '2efe1dcf-a93b-48e3-bfff-ebef11e97abd', 'POST', '{"displayName": "Everyone"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 12, '7de25b84-1fef-43db-afe2-c0a6f40d8665', 'device.created', '2026-12-21 18:11:34.46+00', 'Device', '311d207f-a2ca-44a4-b6b6-3ff08dba05e6', NULL, '2026-12-21 18:11:34.46+00', '2026-12-21 18:11:34.46+00', 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', 'c39494e7-fc19-42e5-8d8f-ce2430a39dc1', 'POST', '{"owner": {"value": "31b9a57d-0b90-40f9-b615-f7072c2369ed"}, "status": "stocked", "memoryGb": 16, "purchased": "2024-02-29T11:00:00Z", "macAddresses": ["00:00:5e:00:53:01"], "serialNumber": "SN-0001"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 4, 'ca040a24-d027-4382-aaed-673b7c413052', 'user.created', '2026-12-21 18:11:34.423+00', 'User', '3c99cf36-ec01-4398-a429-a272395df2b3', NULL, '2026-12-21 18:11:34.423+00', '2026-12-21 18:11:34.423+00', 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '9e785e14-1d2b-4db9-8be2-758850eaf092', 'POST', NULL, NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 14, '77115a0b-37eb-4877-b00d-192d7899bd6a', 'user.deleted', '2026-12-21 18:11:34.483+00', 'User', '3c99cf36-ec01-4398-a429-a272395df2b3', NULL, '2026-12-21 18:11:34.423+00', '2026-12-21 18:11:34.483+00', 2, 'admin', 'de11465d-91a9-47e9-a9d8-3fc4a9ae4887', 'FORGET', NULL, NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 8, '1815bfc2-e215-485d-9642-8c408d3e0045', 'group.member_added', '2026-12-21 18:11:34.431+00', 'Group', '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', '3c99cf36-ec01-4398-a429-a272395df2b3', NULL, NULL, 1, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '3a9c1fb6-f85a-453c-a03e-c1c302e907c7', 'POST', '{"id": "3c99cf36-ec01-4398-a429-a272395df2b3", "type": "User"}', NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 13, 'b184e892-e1be-4a1e-a0aa-21625572f54d', 'group.member_removed', '2026-12-21 18:11:34.483+00', 'Group', '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', '3c99cf36-ec01-4398-a429-a272395df2b3', NULL, NULL, 2, 'admin', 'de11465d-91a9-47e9-a9d8-3fc4a9ae4887', 'FORGET', '{"id": "3c99cf36-ec01-4398-a429-a272395df2b3", "type": "User"}', NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 15, '14b3c037-3cc3-41f1-bcfe-5df092c1cadb', 'user.forgotten', '2026-12-21 18:11:34.801+00', 'User', '3c99cf36-ec01-4398-a429-a272395df2b3', NULL, NULL, NULL, 0, 'admin', 'de11465d-91a9-47e9-a9d8-3fc4a9ae4887', 'FORGET', NULL, NULL, NULL, true);
INSERT INTO public.muster_events VALUES (2, 16, 'afe0234c-019d-4e9b-9653-28260084feda', 'user.created', '2026-12-21 18:11:34.919+00', 'User', 'f83eb3e5-d43e-491d-98cb-3a0d24eb3b58', NULL, '2026-12-21 18:11:34.919+00', '2026-12-21 18:11:34.919+00', 1, 'admin', 'd7137486-a143-457c-ad32-47d1f2591999', 'IMPORT', '{"active": true, "emails": [{"type": "work", "value": "imported@example.com", "primary": true}], "userName": "imported@example.com"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 17, 'b2d526ae-86b0-4627-8d66-0cf26909ff17', 'user.deactivated', '2026-12-21 18:11:35.044+00', 'User', '1afcf7d0-283c-4ad3-82fa-40ff79203cbe', NULL, '2026-12-21 18:11:34.402+00', '2026-12-21 18:11:35.044+00', 2, 'token:2c654c17-86e2-4074-9a31-da9583983f45', 'a0ec5093-bb22-4ee7-b300-f7b007c33c1f', 'PATCH', '{"active": false, "userName": "Zoë", "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User": {"manager": {"value": "31b9a57d-0b90-40f9-b615-f7072c2369ed"}, "department": "R&D"}}', '{"active": true}', NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 18, '9a05dcb4-0e76-4b30-a8e2-0212acbd82f6', 'user.updated', '2026-12-21 18:11:35.057+00', 'User', '31b9a57d-0b90-40f9-b615-f7072c2369ed', NULL, '2026-12-21 18:11:34.385+00', '2026-12-21 18:11:35.057+00', 2, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '0e0c5040-2619-4906-9c37-c701e86280b8', 'PATCH', '{"title": "Countess", "active": true, "emails": [{"type": "work", "value": "Ada@example.com", "primary": true}], "userName": "Ada", "externalId": "e1", "displayName": "Ada Lovelace"}', '{"title": null}', NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 19, '40425563-86f6-4d47-9930-2ba9622910e2', 'group.member_removed', '2026-12-21 18:11:35.069+00', 'Group', '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', '9ccbf875-716b-41b8-8dbe-cf1c71e65649', NULL, NULL, 3, 'token:2c654c17-86e2-4074-9a31-da9583983f45', 'e7f8298b-1621-4baf-9a9d-617504abcfbe', 'DELETE', '{"id": "9ccbf875-716b-41b8-8dbe-cf1c71e65649", "name": "leaver", "type": "User"}', NULL, NULL, NULL);
INSERT INTO public.muster_events VALUES (2, 20, '2e3022e6-ee89-49bc-b30c-6d9d026d40c7', 'user.deleted', '2026-12-21 18:11:35.069+00', 'User', '9ccbf875-716b-41b8-8dbe-cf1c71e65649', NULL, '2026-12-21 18:11:34.412+00', '2026-12-21 18:11:35.069+00', 2, 'token:2c654c17-86e2-4074-9a31-da9583983f45', 'e7f8298b-1621-4baf-9a9d-617504abcfbe', 'DELETE', NULL, '{"active": true, "userName": "leaver"}', NULL, NULL);

INSERT INTO public.muster_import_problems VALUES ('d7137486-a143-457c-ad32-47d1f2591999', 'error', 2, 3, 'bad@example.com', '''perhaps'' in the column ''Active'' is neither yes nor no, true nor false.');

INSERT INTO public.muster_imports VALUES ('d7137486-a143-457c-ad32-47d1f2591999', 2, '{"actor": "admin", "dryRun": false, "replace": false, "encoding": "UTF-8"}', '{"turn": 1, "notes": [], "stage": "finished", "total": 2, "failed": 1, "format": "csv", "warned": 0, "columns": [{"header": "E-mail", "attribute": "emails[type eq \"work\" and primary eq true].value"}, {"header": "E-mail", "attribute": "userName"}, {"header": "Active", "attribute": "active"}], "created": 1, "updated": 0, "encoding": "utf-8", "revision": 2, "sequence": 15, "unchanged": 0, "membersAdded": 0, "groupsCreated": 0, "hasSeparators": false, "unusedColumns": [], "membersRemoved": 0}', 8, '2026-12-21 18:11:34.822614+00', '2026-12-21 18:11:34.941899+00');

INSERT INTO public.muster_members VALUES (2, '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', '31b9a57d-0b90-40f9-b615-f7072c2369ed', 'User', 6);
INSERT INTO public.muster_members VALUES (2, '945ea064-0776-476c-80e9-17ee3b7ddb2d', '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', 'Group', 10);
INSERT INTO public.muster_members VALUES (2, '945ea064-0776-476c-80e9-17ee3b7ddb2d', '1afcf7d0-283c-4ad3-82fa-40ff79203cbe', 'User', 11);

INSERT INTO public.muster_migrations VALUES (0, NULL, NULL, NULL);
INSERT INTO public.muster_migrations VALUES (1, 'core', '598c02ec169a93956eb1046bb3b8c1fe', '2026-12-21 18:11:33.666+00');
INSERT INTO public.muster_migrations VALUES (2, 'operations', 'dabf6179e7f23ba7277002eb621858ca', '2026-12-21 18:11:33.678+00');
INSERT INTO public.muster_migrations VALUES (3, 'delivery', 'e67119b3a8184fe3483e05dc32c65243', '2026-12-21 18:11:33.683+00');
INSERT INTO public.muster_migrations VALUES (4, 'imports', '95a96d0c4a3c1a7a42b8d2c425e4c92f', '2026-12-21 18:11:33.69+00');

INSERT INTO public.muster_requests VALUES (2, '2026-12-21 18:11:34.458+00', '00000007-574a-41b9-9408-4172b00c7e24', 'c39494e7-fc19-42e5-8d8f-ce2430a39dc1', 'POST', '/scim/acme/v2/Devices', 201, 10.831791, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '127.0.0.1', 'node', 'Device', '{311d207f-a2ca-44a4-b6b6-3ff08dba05e6}', NULL, '{"serialNumber":"SN-0001","macAddresses":["00:00:5e:00:53:01"],"memoryGb":16,"purchased":"2024-02-29T12:00:00+01:00","owner":{"value":"31b9a57d-0b90-40f9-b615-f7072c2369ed"}}', '{"schemas":["urn:example:scim:schemas:Device"],"id":"311d207f-a2ca-44a4-b6b6-3ff08dba05e6","serialNumber":"SN-0001","status":"stocked","macAddresses":["00:00:5e:00:53:01"],"memoryGb":16,"purchased":"2024-02-29T11:00:00Z","owner":{"value":"31b9a57d-0b90-40f9-b615-f7072c2369ed","$ref":"http://127.0.0.1:42129/scim/acme/v2/Users/31b9a57d-0b90-40f9-b615-f7072c2369ed","display":"Ada Lovelace"},"meta":{"resourceType":"Device","created":"2026-12-21T18:11:34.460Z","lastModified":"2026-12-21T18:11:34.460Z","location":"http://127.0.0.1:42129/scim/acme/v2/Devices/311d207f-a2ca-44a4-b6b6-3ff08dba05e6","version":"W/\"1-ae3801326122af06\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-21 18:11:34.444+00', '00000006-2978-4145-8af6-9df1049a3e44', '2efe1dcf-a93b-48e3-bfff-ebef11e97abd', 'POST', '/scim/acme/v2/Groups', 201, 10.075682, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '127.0.0.1', 'node', 'Group', '{945ea064-0776-476c-80e9-17ee3b7ddb2d,613bdab1-d1a0-4700-950a-5cc06a8bdc3a,1afcf7d0-283c-4ad3-82fa-40ff79203cbe}', NULL, '{"displayName":"Everyone","members":[{"value":"613bdab1-d1a0-4700-950a-5cc06a8bdc3a"},{"value":"1afcf7d0-283c-4ad3-82fa-40ff79203cbe"}]}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:Group"],"id":"945ea064-0776-476c-80e9-17ee3b7ddb2d","displayName":"Everyone","meta":{"resourceType":"Group","created":"2026-12-21T18:11:34.447Z","lastModified":"2026-12-21T18:11:34.447Z","location":"http://127.0.0.1:42129/scim/acme/v2/Groups/945ea064-0776-476c-80e9-17ee3b7ddb2d","version":"W/\"1\""},"members":[{"value":"613bdab1-d1a0-4700-950a-5cc06a8bdc3a","$ref":"http://127.0.0.1:42129/scim/acme/v2/Groups/613bdab1-d1a0-4700-950a-5cc06a8bdc3a","display":"Team","type":"Group"},{"value":"1afcf7d0-283c-4ad3-82fa-40ff79203cbe","$ref":"http://127.0.0.1:42129/scim/acme/v2/Users/1afcf7d0-283c-4ad3-82fa-40ff79203cbe","display":"Zoë","type":"User"}]}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-21 18:11:34.41+00', '00000003-37b6-4553-8bfa-f0435cdd389a', '14ee4179-9ff7-45c6-b744-aa72b39b072f', 'POST', '/scim/acme/v2/Users', 201, 4.091597, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '127.0.0.1', 'node', 'User', '{9ccbf875-716b-41b8-8dbe-cf1c71e65649}', NULL, '{"userName":"leaver"}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User"],"id":"9ccbf875-716b-41b8-8dbe-cf1c71e65649","userName":"leaver","active":true,"meta":{"resourceType":"User","created":"2026-12-21T18:11:34.412Z","lastModified":"2026-12-21T18:11:34.412Z","location":"http://127.0.0.1:42129/scim/acme/v2/Users/9ccbf875-716b-41b8-8dbe-cf1c71e65649","version":"W/\"1\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-21 18:11:34.4+00', '00000002-e575-442b-998d-2577cc8019b4', '499539aa-24cc-42f5-968a-14dda9e54ad1', 'POST', '/scim/acme/v2/Users', 201, 7.200883, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '127.0.0.1', 'node', 'User', '{1afcf7d0-283c-4ad3-82fa-40ff79203cbe}', NULL, '{"userName":"Zoë","urn:ietf:params:scim:schemas:extension:enterprise:2.0:User":{"department":"R&D","manager":{"value":"31b9a57d-0b90-40f9-b615-f7072c2369ed"}}}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User","urn:ietf:params:scim:schemas:extension:enterprise:2.0:User"],"id":"1afcf7d0-283c-4ad3-82fa-40ff79203cbe","userName":"Zoë","active":true,"urn:ietf:params:scim:schemas:extension:enterprise:2.0:User":{"manager":{"value":"31b9a57d-0b90-40f9-b615-f7072c2369ed","$ref":"http://127.0.0.1:42129/scim/acme/v2/Users/31b9a57d-0b90-40f9-b615-f7072c2369ed","displayName":"Ada Lovelace"},"department":"R&D"},"meta":{"resourceType":"User","created":"2026-12-21T18:11:34.402Z","lastModified":"2026-12-21T18:11:34.402Z","location":"http://127.0.0.1:42129/scim/acme/v2/Users/1afcf7d0-283c-4ad3-82fa-40ff79203cbe","version":"W/\"1-ae3801326122af06\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-21 18:11:34.32+00', '00000001-acb0-47b5-bb61-b1ab9d40ff1d', '03c0a436-f503-4514-978b-9e985803ad7c', 'POST', '/scim/acme/v2/Users', 201, 78.55662, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '127.0.0.1', 'node', 'User', '{31b9a57d-0b90-40f9-b615-f7072c2369ed}', NULL, '{"userName":"Ada","displayName":"Ada Lovelace","externalId":"e1","emails":[{"value":"Ada@example.com","type":"work","primary":true}],"password":"[redacted]"}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User"],"id":"31b9a57d-0b90-40f9-b615-f7072c2369ed","externalId":"e1","userName":"Ada","displayName":"Ada Lovelace","active":true,"emails":[{"value":"Ada@example.com","type":"work","primary":true}],"meta":{"resourceType":"User","created":"2026-12-21T18:11:34.385Z","lastModified":"2026-12-21T18:11:34.385Z","location":"http://127.0.0.1:42129/scim/acme/v2/Users/31b9a57d-0b90-40f9-b615-f7072c2369ed","version":"W/\"1\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-21 18:11:35.068+00', '0000000a-f35f-4751-8c5f-cfbed6940cd1', 'e7f8298b-1621-4baf-9a9d-617504abcfbe', 'DELETE', '/scim/acme/v2/Users/9ccbf875-716b-41b8-8dbe-cf1c71e65649', 204, 8.325657, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '127.0.0.1', 'node', 'User', '{9ccbf875-716b-41b8-8dbe-cf1c71e65649}', NULL, NULL, NULL, '[]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-21 18:11:35.055+00', '00000009-0f53-4700-9e6e-06d2a79d6adb', '0e0c5040-2619-4906-9c37-c701e86280b8', 'PATCH', '/scim/acme/v2/Users/31b9a57d-0b90-40f9-b615-f7072c2369ed', 200, 5.99271, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '127.0.0.1', 'node', 'User', '{31b9a57d-0b90-40f9-b615-f7072c2369ed}', NULL, '{"Operations":[{"op":"add","path":"title","value":"Countess"}]}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User"],"id":"31b9a57d-0b90-40f9-b615-f7072c2369ed","externalId":"e1","userName":"Ada","displayName":"Ada Lovelace","title":"Countess","active":true,"emails":[{"type":"work","value":"Ada@example.com","primary":true}],"groups":[{"value":"613bdab1-d1a0-4700-950a-5cc06a8bdc3a","$ref":"http://127.0.0.1:42129/scim/acme/v2/Groups/613bdab1-d1a0-4700-950a-5cc06a8bdc3a","display":"Team","type":"direct"},{"value":"945ea064-0776-476c-80e9-17ee3b7ddb2d","$ref":"http://127.0.0.1:42129/scim/acme/v2/Groups/945ea064-0776-476c-80e9-17ee3b7ddb2d","display":"Everyone","type":"indirect"}],"meta":{"resourceType":"User","created":"2026-12-21T18:11:34.385Z","lastModified":"2026-12-21T18:11:35.057Z","location":"http://127.0.0.1:42129/scim/acme/v2/Users/31b9a57d-0b90-40f9-b615-f7072c2369ed","version":"W/\"2-ee324d905134e04c\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');
INSERT INTO public.muster_requests VALUES (2, '2026-12-21 18:11:35.04+00', '00000008-4433-49a4-8b20-5f7680591d06', 'a0ec5093-bb22-4ee7-b300-f7b007c33c1f', 'PATCH', '/scim/acme/v2/Users/1afcf7d0-283c-4ad3-82fa-40ff79203cbe', 200, 12.384141, 'token:2c654c17-86e2-4074-9a31-da9583983f45', '127.0.0.1', 'node', 'User', '{1afcf7d0-283c-4ad3-82fa-40ff79203cbe}', NULL, '{"Operations":[{"op":"replace","path":"active","value":false}]}', '{"schemas":["urn:ietf:params:scim:schemas:core:2.0:User","urn:ietf:params:scim:schemas:extension:enterprise:2.0:User"],"id":"1afcf7d0-283c-4ad3-82fa-40ff79203cbe","userName":"Zoë","active":false,"groups":[{"value":"945ea064-0776-476c-80e9-17ee3b7ddb2d","$ref":"http://127.0.0.1:42129/scim/acme/v2/Groups/945ea064-0776-476c-80e9-17ee3b7ddb2d","display":"Everyone","type":"direct"}],"urn:ietf:params:scim:schemas:extension:enterprise:2.0:User":{"manager":{"value":"31b9a57d-0b90-40f9-b615-f7072c2369ed","$ref":"http://127.0.0.1:42129/scim/acme/v2/Users/31b9a57d-0b90-40f9-b615-f7072c2369ed","displayName":"Ada Lovelace"},"department":"R&D"},"meta":{"resourceType":"User","created":"2026-12-21T18:11:34.402Z","lastModified":"2026-12-21T18:11:35.044Z","location":"http://127.0.0.1:42129/scim/acme/v2/Users/1afcf7d0-283c-4ad3-82fa-40ff79203cbe","version":"W/\"2-28679b96ae9e213d\""}}', '[{"rule": "missing-schemas", "count": 1, "attribute": "schemas"}]');

INSERT INTO public.muster_resources VALUES (2, '945ea064-0776-476c-80e9-17ee3b7ddb2d', 'Group', 9, 1, '2026-12-21 18:11:34.447+00', '2026-12-21 18:11:34.447+00', '{"displayName": "Everyone"}', NULL, 'everyone', NULL, 'Everyone', 'everyone', '{}', '{"2:Group": {"schemas": ["urn:ietf:params:scim:schemas:core:2.0:group"]}}');
INSERT INTO public.muster_resources VALUES (2, '311d207f-a2ca-44a4-b6b6-3ff08dba05e6', 'Device', 12, 1, '2026-12-21 18:11:34.46+00', '2026-12-21 18:11:34.46+00', '{"owner": {"value": "31b9a57d-0b90-40f9-b615-f7072c2369ed"}, "status": "stocked", "memoryGb": 16, "purchased": "2024-02-29T11:00:00Z", "macAddresses": ["00:00:5e:00:53:01"], "serialNumber": "SN-0001"}', NULL, 'sn-0001', NULL, 'SN-0001', 'sn-0001', '{31b9a57d-0b90-40f9-b615-f7072c2369ed}', '{"2:Device": {"owner": {"value": "31b9a57d-0b90-40f9-b615-f7072c2369ed"}, "status": "stocked", "schemas": ["urn:example:scim:schemas:device"], "memoryGb": 16, "purchased": "2024-02-29T11:00:00.000000Z", "macAddresses": ["00:00:5e:00:53:01"]}}');
INSERT INTO public.muster_resources VALUES (2, 'f83eb3e5-d43e-491d-98cb-3a0d24eb3b58', 'User', 16, 1, '2026-12-21 18:11:34.919+00', '2026-12-21 18:11:34.919+00', '{"active": true, "emails": [{"type": "work", "value": "imported@example.com", "primary": true}], "userName": "imported@example.com"}', NULL, 'imported@example.com', NULL, 'imported@example.com', 'imported@example.com', '{}', '{"2:User": {"active": true, "emails": [{"type": "work", "value": "imported@example.com", "primary": true}], "schemas": ["urn:ietf:params:scim:schemas:core:2.0:user"]}}');
INSERT INTO public.muster_resources VALUES (2, '1afcf7d0-283c-4ad3-82fa-40ff79203cbe', 'User', 2, 2, '2026-12-21 18:11:34.402+00', '2026-12-21 18:11:35.044+00', '{"active": false, "userName": "Zoë", "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User": {"manager": {"value": "31b9a57d-0b90-40f9-b615-f7072c2369ed"}, "department": "R&D"}}', NULL, 'zoë', NULL, 'Zoë', 'zoë', '{31b9a57d-0b90-40f9-b615-f7072c2369ed}', '{"2:User": {"active": false, "schemas": ["urn:ietf:params:scim:schemas:core:2.0:user", "urn:ietf:params:scim:schemas:extension:enterprise:2.0:user"], "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User": {"manager": {"value": "31b9a57d-0b90-40f9-b615-f7072c2369ed"}, "department": "r&d"}}}');
INSERT INTO public.muster_resources VALUES (2, '31b9a57d-0b90-40f9-b615-f7072c2369ed', 'User', 1, 2, '2026-12-21 18:11:34.385+00', '2026-12-21 18:11:35.057+00', '{"title": "Countess", "active": true, "emails": [{"type": "work", "value": "Ada@example.com", "primary": true}], "userName": "Ada", "externalId": "e1", "displayName": "Ada Lovelace"}', '{"password": "$argon2id$v=19$m=19456,t=2,p=1$JAh+9Ki+Wqr2vqPZqHZJVA$7ib2EucWklJ3AW4FU9L23FFlj9s9czRF25YxBo1YVas"}', 'ada', 'e1', 'Ada Lovelace', 'ada lovelace', '{}', '{"2:User": {"title": "countess", "active": true, "emails": [{"type": "work", "value": "ada@example.com", "primary": true}], "schemas": ["urn:ietf:params:scim:schemas:core:2.0:user"], "displayName": "ada lovelace"}}');
INSERT INTO public.muster_resources VALUES (2, '613bdab1-d1a0-4700-950a-5cc06a8bdc3a', 'Group', 5, 3, '2026-12-21 18:11:34.431+00', '2026-12-21 18:11:35.069+00', '{"displayName": "Team"}', NULL, 'team', NULL, 'Team', 'team', '{}', '{"2:Group": {"schemas": ["urn:ietf:params:scim:schemas:core:2.0:group"]}}');

INSERT INTO public.muster_settings VALUES ('cursor_key', '2089ab18-940c-43dc-b121-517484555bfe3481edd2-9db6-465a-8108-e2268c256ecc');
INSERT INTO public.muster_settings VALUES ('definitions', '[]');
INSERT INTO public.muster_settings VALUES ('signing_key', '{"kty":"EC","x":"eNAgGU6g2YcFP4bOKvy15avzOU1HIwLR1ll0t0I6vTg","y":"MOzYDHlmqDN6BmYNzvKO3-x1AN_3w9xhByje7Ejnqoo","crv":"P-256","d":"NZ_aIwAmx8NxbtQwUR0eoHnvWoXGwBJWyDnN91fyHE0","kid":"LJ2RT2fcZSd0plIQmdYi92iLmzOQqmq3ko9ts-tjYEc","alg":"ES256","use":"sig"}');
INSERT INTO public.muster_settings VALUES ('scim_token', 'generated:80ff9c2743113cd740ad366bc5a21d84f5e6d3283e2b1a171139c6baf5c1b9fe');
INSERT INTO public.muster_settings VALUES ('admin_token', 'setting:901d2530ff01176e7fc4a669cc3f8e59f3f8488c24fc2a202b68dec87a299ed1');

INSERT INTO public.muster_tasks VALUES ('retention', '', '2026-12-21 18:21:34.04007+00', NULL, '-infinity');
INSERT INTO public.muster_tasks VALUES ('webhook', 'e437a2c4-eef5-41ff-8af6-7d942e46a33a', '2026-12-21 18:11:35.21997+00', NULL, '-infinity');

INSERT INTO public.muster_totals VALUES (2, 'Group', 2, 0);
INSERT INTO public.muster_totals VALUES (2, 'Device', 1, 0);
INSERT INTO public.muster_totals VALUES (2, 'User', 3, 2);

INSERT INTO public.muster_unique_keys VALUES (2, 'Device', 'XnsYwm6z0TzpXgK2mg_IcbBvQVA5RgWWgjiHTFMhoRY', '311d207f-a2ca-44a4-b6b6-3ff08dba05e6');

INSERT INTO public.muster_webhooks VALUES ('e437a2c4-eef5-41ff-8af6-7d942e46a33a', 2, '{"url":"http://127.0.0.1/hook","types":["user.*"],"format":"json"}', 'http://127.0.0.1:42129', 'whsec_bKKZYdkzbKFyKR86cp40436FKON2dBmlfNCTDlxEBI8=', NULL, NULL, 20, 1, NULL, 0, NULL, '2026-12-21 18:11:35.083673+00');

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

ALTER TABLE ONLY public.muster_tasks
    ADD CONSTRAINT muster_tasks_pkey PRIMARY KEY (kind, key);

ALTER TABLE ONLY public.muster_totals
    ADD CONSTRAINT muster_totals_pkey PRIMARY KEY (directory_id, type);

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

CREATE INDEX muster_webhooks_directory ON public.muster_webhooks USING btree (directory_id);

ALTER TABLE ONLY public.muster_access_tokens
    ADD CONSTRAINT muster_access_tokens_credential_id_fkey FOREIGN KEY (credential_id) REFERENCES public.muster_credentials(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_credentials
    ADD CONSTRAINT muster_credentials_directory_id_fkey FOREIGN KEY (directory_id) REFERENCES public.muster_directories(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_import_problems
    ADD CONSTRAINT muster_import_problems_import_id_fkey FOREIGN KEY (import_id) REFERENCES public.muster_imports(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_imports
    ADD CONSTRAINT muster_imports_directory_id_fkey FOREIGN KEY (directory_id) REFERENCES public.muster_directories(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.muster_webhooks
    ADD CONSTRAINT muster_webhooks_directory_id_fkey FOREIGN KEY (directory_id) REFERENCES public.muster_directories(id) ON DELETE CASCADE;

