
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
CREATE SCHEMA fsa;
CREATE SCHEMA pps;
CREATE FUNCTION fsa.check_booking() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO ''
    AS $$
begin
  if exists (select from fsa.snapshot where id = old.snapshot_id and state <> 'draft') and (
    tg_op = 'DELETE' or (new.id, new.cycle_id, new.year) <> (old.id, old.cycle_id, old.year)
    or exists (select from fsa.snapshot where id = new.snapshot_id and state = 'draft')
  ) then
    raise insufficient_privilege using message = 'sealed amounts are append-only';
  end if;
  return coalesce(new, old);
end $$;
CREATE FUNCTION fsa.check_entries() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO ''
    AS $$
declare
  states text[] := array(
    select s.state from (select distinct booking_id from changed) e
    left join fsa.booking b on b.id = e.booking_id left join fsa.snapshot s on s.id = b.snapshot_id
  );
begin
  if tg_op = 'INSERT' and array_position(states, null) is not null then
    raise foreign_key_violation using message = 'an entry needs a booking';
  elsif tg_op = 'DELETE' and states && '{live,void}' then
    raise insufficient_privilege using message = 'sealed amounts are append-only';
  end if;
  return null;
end $$;
CREATE FUNCTION fsa.check_own_entry() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
begin
  if not has_table_privilege('fsa.journal', 'insert') and (
    new.action not in ('run', 'export', 'preview', 'enrollment', 'reveal', 'statement')
    or new.logins is distinct from array[session_user::text]
    or new.request_key is not null or new.plan is not null
  ) then
    raise insufficient_privilege using message = 'permission denied for this entry in fsa.audit';
  end if;
  return new;
end $$;
CREATE FUNCTION fsa.end_corrections(cycle_ids integer[]) RETURNS void
    LANGUAGE sql
    AS $$
  with ended as (
    delete from fsa.correction_part p using fsa.correction c
    where c.id = p.correction_id and c.state = 'pending' and p.cycle_id = any (cycle_ids) returning c.id
  )
  update fsa.correction c
  set is_partly_sent = true,
      state = case when kind = 'replace' or exists (
        select from fsa.correction_part where correction_id = c.id and cycle_id <> all (cycle_ids)
      ) then state else 'ended' end
  where id in (table ended)
$$;
CREATE FUNCTION fsa.forget_replaced_statements(of_file text) RETURNS void
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO ''
    AS $$
  with current as (
    select id, row_number() over (partition by program, plan, year, is_compared order by through_day desc, id desc) as place
    from fsa.statement
    where sha256 <> of_file or compared_at = now()
       or not exists (select from fsa.statement where sha256 = of_file and compared_at = now())
  ), forgotten as (
    delete from fsa.statement where id not in (select id from current where place <= 2) returning id
  )
  delete from fsa.stated where statement_id in (table forgotten)
$$;
CREATE FUNCTION fsa.keep_statement(given jsonb, employee_ids text[], ssns text[], amounts bigint[]) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO ''
    AS $$
declare
  kept fsa.statement := jsonb_populate_record(null::fsa.statement, given);
begin
  insert into fsa.statement (program, plan, year, through, through_day, by_ssn, is_compared, sha256, first_seen, spent_gaps)
  select kept.program, kept.plan, kept.year, kept.through, kept.through_day, kept.by_ssn,
         kept.is_compared or exists (
           select from fsa.statement s
           where (s.sha256, s.program, s.plan, s.year, s.is_compared) = (kept.sha256, kept.program, kept.plan, kept.year, true)
         ), kept.sha256, least(kept.first_seen, now()), coalesce(kept.spent_gaps, '{}')
  returning id into kept.id;
  insert into fsa.stated select kept.id, * from unnest(employee_ids, ssns, amounts);
end $$;
CREATE FUNCTION fsa.note_deductions() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO ''
    AS $$
begin
  update fsa.cycle set version = version + 1, payroll_changed = true
  where (end_date, code) in (select distinct pay_cycle_end_date, pay_cycle_code from changed);
  return null;
end $$;
CREATE FUNCTION fsa.note_file_state() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO ''
    AS $$
begin
  insert into fsa.journal (event)
  values (jsonb_build_object('kind', 'file', 'name', new.name, 'version', new.version, 'state', new.state));
  return null;
end $$;
CREATE FUNCTION fsa.note_former_ssns() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO ''
    AS $$
begin
  insert into fsa.ssn_changed select employee_id from former on conflict do nothing;
  return null;
end $$;
CREATE FUNCTION fsa.note_indicator() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO ''
    AS $$
declare
  cycle_name text := new.shp_cycle_code || ' ' || to_char(new.shp_cycle_end_date, 'YYYY-MM-DD');
  its_id integer;
begin
  insert into fsa.cycle as c (end_date, code, was_processed)
  values (new.shp_cycle_end_date, new.shp_cycle_code, new.shp_file_indicator = 'Y')
  on conflict (end_date, code) do update
    set version = c.version + 1, was_processed = c.was_processed or excluded.was_processed
  returning id into its_id;
  if new.shp_file_indicator = 'Y' then
    perform fsa.end_corrections(array[its_id]);
  end if;
  if coalesce(current_setting('fsa.holds_ledger_lock', true), '') = 'on' then
    return null;
  end if;
  if new.shp_file_indicator <> coalesce(old.shp_file_indicator, 'N') then
    insert into fsa.audit (requested_by, action, subject, reason, accepted, outcome)
    values (session_user, 'sql', cycle_name, '', true, 'Indicator set to ' || new.shp_file_indicator || '.');
  end if;
  if new.shp_file_indicator = 'N' and old.shp_file_indicator is distinct from 'N' and exists (
    select from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id where b.cycle_id = its_id and s.state = 'live'
  ) then
    with kept as (
      insert into fsa.correction (kind, subject, requested_by) values ('reprocess', cycle_name, session_user || ' (SQL)')
      returning id
    )
    insert into fsa.correction_part (correction_id, cycle_id) select id, its_id from kept;
  end if;
  return null;
end $$;
CREATE FUNCTION fsa.note_other_ssns() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO ''
    AS $$
begin
  -- A plan that was made for a few rows would not do for a run's.
  execute 'insert into fsa.ssn_changed
           select distinct employee_id from changed e left join fsa.last_ssn last using (employee_id)
           where e.ssn is not null and e.ssn is distinct from last.ssn on conflict do nothing';
  return null;
end $$;
CREATE FUNCTION fsa.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  raise insufficient_privilege using message = 'fsa.audit is append-only';
end $$;
CREATE FUNCTION fsa.refuse_sealed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  raise insufficient_privilege using message = 'sealed amounts are append-only';
end $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE fsa.snapshot (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    state text DEFAULT 'draft'::text NOT NULL,
    period text COLLATE pg_catalog."C",
    revision integer DEFAULT 1 NOT NULL,
    workflow_id text,
    taken_at timestamp with time zone DEFAULT now() NOT NULL,
    sealed_at timestamp with time zone,
    details jsonb,
    participants_blob bigint,
    settles text,
    by_table boolean DEFAULT false NOT NULL,
    CONSTRAINT snapshot_state_check CHECK ((state = ANY (ARRAY['draft'::text, 'live'::text, 'void'::text])))
);
CREATE FUNCTION fsa.seal_event(sealed fsa.snapshot) RETURNS jsonb
    LANGUAGE sql STABLE
    AS $$
  select jsonb_build_object(
    'kind', 'seal', 'period', sealed.period, 'revision', sealed.revision,
    'spec', sealed.details -> 'spec', 'heldBack', sealed.details -> 'heldBack',
    'cycles', (
      select coalesce(jsonb_agg(jsonb_build_object(
        'code', c.code, 'endDate', c.end_date, 'checkDate', b.check_date, 'paidYear', b.paid_year, 'isWhole', b.is_whole,
        'indicator', b.indicator, 'centsByGtn', b.totals, 'figures', b.figures,
        'heldBack', case when cardinality(b.held_back) <= 50 then b.held_back end) order by b.id), '[]')
      from fsa.booking b join fsa.cycle c on c.id = b.cycle_id where b.snapshot_id = sealed.id),
    'files', (
      select jsonb_agg(jsonb_build_object(
        'program', program, 'name', name, 'version', version, 'controls', controls - 'messages') order by program)
      from fsa.file where snapshot_id = sealed.id))
$$;
CREATE TABLE fsa.account_check (
    snapshot_id uuid NOT NULL,
    year integer NOT NULL,
    employee_id text NOT NULL COLLATE pg_catalog."C",
    plan text NOT NULL,
    kind text NOT NULL
);
CREATE TABLE fsa.alert (
    key text NOT NULL,
    claimed_at timestamp with time zone DEFAULT now() NOT NULL,
    sent_at timestamp with time zone
);
CREATE TABLE fsa.audit (
    id bigint NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    requested_by text NOT NULL,
    action text NOT NULL,
    subject text NOT NULL,
    reason text NOT NULL,
    accepted boolean NOT NULL,
    outcome text NOT NULL,
    period text,
    request_key text,
    plan jsonb,
    logins text[] DEFAULT ARRAY[(SESSION_USER)::text],
    facts jsonb DEFAULT '{}'::jsonb
);
ALTER TABLE fsa.audit ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.audit_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.blob (
    id bigint NOT NULL,
    snapshot_id uuid,
    chunks integer
);
ALTER TABLE fsa.blob ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.blob_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.booking (
    id integer NOT NULL,
    snapshot_id uuid NOT NULL,
    cycle_id integer NOT NULL,
    cycle_version bigint NOT NULL,
    check_date date NOT NULL,
    indicator character(1),
    totals jsonb,
    held_back text[] DEFAULT '{}'::text[] NOT NULL,
    figures jsonb,
    year integer NOT NULL,
    paid_year integer NOT NULL,
    vendors_left text[] DEFAULT '{}'::text[] NOT NULL,
    is_whole boolean DEFAULT false NOT NULL,
    CONSTRAINT booking_indicator_check CHECK ((indicator = ANY (ARRAY['N'::bpchar, 'Y'::bpchar])))
);
ALTER TABLE fsa.booking ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.booking_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.campus (
    campus_id text NOT NULL,
    since timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE fsa.checked (
    subject text NOT NULL,
    digest text NOT NULL,
    result jsonb NOT NULL
);
CREATE TABLE fsa.chunk (
    blob_id bigint NOT NULL,
    number integer NOT NULL,
    plain_size integer NOT NULL,
    brotli bytea NOT NULL
);
ALTER TABLE ONLY fsa.chunk ALTER COLUMN brotli SET STORAGE EXTERNAL;
CREATE TABLE fsa.correction (
    id text DEFAULT "left"((gen_random_uuid())::text, 8) NOT NULL COLLATE pg_catalog."C",
    serial bigint NOT NULL,
    kind text NOT NULL,
    subject text NOT NULL COLLATE pg_catalog."C",
    state text DEFAULT 'pending'::text NOT NULL,
    is_partly_sent boolean DEFAULT false NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    requested_by text NOT NULL,
    cents bigint,
    employees integer,
    snapshot_id uuid,
    CONSTRAINT correction_kind_check CHECK ((kind = ANY (ARRAY['reprocess'::text, 'void'::text, 'take-back'::text, 'replace'::text, 'give-back'::text]))),
    CONSTRAINT correction_state_check CHECK ((state = ANY (ARRAY['decided'::text, 'pending'::text, 'ended'::text, 'withdrawn'::text, 'lost'::text])))
);
CREATE TABLE fsa.correction_amount (
    part_id integer NOT NULL,
    employee_id text NOT NULL COLLATE pg_catalog."C",
    cents_338 bigint,
    cents_335 bigint,
    cents_226 bigint,
    cents_227 bigint
);
CREATE TABLE fsa.correction_part (
    id integer NOT NULL,
    correction_id text NOT NULL COLLATE pg_catalog."C",
    cycle_id integer NOT NULL,
    year integer,
    bound_to text,
    payroll_digest text,
    CONSTRAINT correction_part_bound_to_check CHECK ((bound_to = ANY (ARRAY['amounts'::text, 'payroll'::text])))
);
ALTER TABLE fsa.correction_part ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.correction_part_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
ALTER TABLE fsa.correction ALTER COLUMN serial ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.correction_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.cut_over (
    paid_before date,
    table_from date,
    table_through date,
    ours_from date,
    table_guess date,
    doubted text[] DEFAULT '{}'::text[] NOT NULL
);
CREATE TABLE fsa.cycle (
    id integer NOT NULL,
    end_date date NOT NULL,
    code text NOT NULL COLLATE pg_catalog."C",
    version bigint DEFAULT 0 NOT NULL,
    was_processed boolean DEFAULT false NOT NULL,
    payroll_changed boolean DEFAULT false NOT NULL,
    held_back text[] DEFAULT '{}'::text[] NOT NULL,
    check_date date,
    from_other_location boolean DEFAULT false NOT NULL,
    vendors_left text[] DEFAULT '{}'::text[] NOT NULL
);
ALTER TABLE fsa.cycle ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.cycle_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.digest_key (
    key uuid NOT NULL
);
CREATE TABLE fsa.entry (
    booking_id integer NOT NULL,
    employee_id text NOT NULL COLLATE pg_catalog."C",
    cents_338 bigint,
    cents_335 bigint,
    cents_226 bigint,
    cents_227 bigint,
    ssn text COLLATE pg_catalog."C"
);
CREATE SEQUENCE fsa.ticket
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE fsa.file (
    id integer NOT NULL,
    snapshot_id uuid,
    program text NOT NULL,
    name text NOT NULL,
    blob_id bigint NOT NULL,
    controls jsonb NOT NULL,
    state text DEFAULT 'draft'::text NOT NULL,
    upload_id bigint,
    ticket bigint DEFAULT nextval('fsa.ticket'::regclass) NOT NULL,
    problem text,
    needs_operator boolean DEFAULT false NOT NULL,
    delivered_at timestamp with time zone,
    confirmed_by text,
    withdrawn_from text,
    elections_blob bigint,
    purged_at timestamp with time zone,
    version integer NOT NULL,
    subject text NOT NULL COLLATE pg_catalog."C",
    for_date date,
    confirmed_logins text[],
    CONSTRAINT file_state_check CHECK ((state = ANY (ARRAY['draft'::text, 'pending'::text, 'publishing'::text, 'delivered'::text, 'unconfirmed'::text, 'conflict'::text, 'withdrawn'::text])))
);
ALTER TABLE fsa.file ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.file_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.gap (
    id bigint NOT NULL,
    snapshot_id uuid NOT NULL,
    kind text NOT NULL,
    year integer NOT NULL,
    employee_id text NOT NULL COLLATE pg_catalog."C",
    cents_338 bigint,
    cents_335 bigint,
    cents_226 bigint,
    cents_227 bigint,
    CONSTRAINT gap_kind_check CHECK ((kind = ANY (ARRAY['accepted'::text, 'reported'::text, 'balance'::text, 'statement'::text])))
);
ALTER TABLE fsa.gap ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.gap_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.hold (
    period text NOT NULL COLLATE pg_catalog."C",
    ticket text NOT NULL,
    workflow_id text NOT NULL,
    shown_at timestamp with time zone DEFAULT now() NOT NULL,
    approved_at timestamp with time zone,
    approved_by text,
    reason text,
    digest text,
    asked jsonb,
    approved_logins text[]
);
CREATE TABLE fsa.hold_back (
    period text NOT NULL COLLATE pg_catalog."C",
    employee_id text NOT NULL COLLATE pg_catalog."C",
    released boolean NOT NULL,
    requested_by text NOT NULL
);
CREATE TABLE fsa.journal (
    serial bigint NOT NULL,
    mark text DEFAULT gen_random_uuid() NOT NULL,
    event jsonb NOT NULL
);
ALTER TABLE fsa.journal ALTER COLUMN serial ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.journal_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.last_ssn (
    employee_id text NOT NULL COLLATE pg_catalog."C",
    ssn text NOT NULL COLLATE pg_catalog."C",
    sealed_with text COLLATE pg_catalog."C"
);
CREATE VIEW fsa.ledger AS
SELECT
    NULL::text COLLATE pg_catalog."C" AS period,
    NULL::integer AS revision,
    NULL::text COLLATE pg_catalog."C" AS cycle_code,
    NULL::date AS cycle_end_date,
    NULL::text COLLATE pg_catalog."C" AS employee_id,
    NULL::text AS gtn,
    NULL::bigint AS cents,
    NULL::integer AS year,
    NULL::text AS settles;
CREATE TABLE fsa.left_owed (
    cycle_id integer NOT NULL,
    employee_id text NOT NULL COLLATE pg_catalog."C",
    cents_338 bigint,
    cents_335 bigint,
    cents_226 bigint,
    cents_227 bigint
);
CREATE TABLE fsa.message_batch (
    id bigint NOT NULL,
    blob_id bigint NOT NULL,
    code text NOT NULL,
    detail text NOT NULL,
    employee_ids text[] NOT NULL
);
ALTER TABLE fsa.message_batch ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.message_batch_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.owed (
    cycle_id integer NOT NULL,
    employee_id text NOT NULL COLLATE pg_catalog."C",
    cents_338 bigint,
    cents_335 bigint,
    cents_226 bigint,
    cents_227 bigint
);
CREATE TABLE fsa.proof (
    request_id text NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    login text DEFAULT SESSION_USER,
    request text,
    ask jsonb,
    ticket text,
    enclosure bytea
);
ALTER TABLE ONLY fsa.proof ALTER COLUMN enclosure SET STORAGE EXTERNAL;
CREATE TABLE fsa.proposal (
    id integer NOT NULL,
    request text NOT NULL,
    ticket text NOT NULL,
    ask jsonb NOT NULL,
    requested_by text NOT NULL,
    logins text[] NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE fsa.proposal ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.proposal_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.rejected (
    file_id integer NOT NULL,
    employee_id text NOT NULL COLLATE pg_catalog."C",
    cents_338 bigint,
    cents_335 bigint,
    cents_226 bigint,
    cents_227 bigint,
    ssn text COLLATE pg_catalog."C",
    correction_id text COLLATE pg_catalog."C",
    cycle_id integer
);
CREATE TABLE fsa.replacement (
    period text NOT NULL COLLATE pg_catalog."C",
    replaces integer NOT NULL,
    run_date date,
    only_program text,
    add_cycles boolean DEFAULT false NOT NULL,
    year integer
);
CREATE TABLE fsa.role (
    duty text NOT NULL,
    name text NOT NULL,
    CONSTRAINT role_duty_check CHECK ((duty = ANY (ARRAY['worker'::text, 'analysts'::text])))
);
CREATE TABLE fsa.run (
    workflow_id text NOT NULL,
    period text NOT NULL COLLATE pg_catalog."C",
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    stopped_by text,
    review_ticket text,
    missed_at timestamp with time zone
);
CREATE TABLE fsa.schema_version (
    version bigint NOT NULL,
    name text,
    md5 text,
    run_at timestamp with time zone
);
CREATE TABLE fsa.signing (
    signatures integer NOT NULL,
    CONSTRAINT signing_signatures_check CHECK ((signatures = ANY (ARRAY[1, 2])))
);
CREATE TABLE fsa.ssn_changed (
    employee_id text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE fsa.stated (
    statement_id integer NOT NULL,
    employee_id text NOT NULL COLLATE pg_catalog."C",
    ssn text COLLATE pg_catalog."C",
    cents bigint NOT NULL
);
CREATE TABLE fsa.statement (
    id integer NOT NULL,
    program text NOT NULL,
    plan text NOT NULL,
    year integer NOT NULL,
    through text NOT NULL COLLATE pg_catalog."C",
    through_day date NOT NULL,
    by_ssn boolean NOT NULL,
    is_compared boolean NOT NULL,
    sha256 text NOT NULL,
    first_seen timestamp with time zone NOT NULL,
    compared_at timestamp with time zone DEFAULT now() NOT NULL,
    spent_gaps bigint[] DEFAULT '{}'::bigint[] NOT NULL
);
ALTER TABLE fsa.statement ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.statement_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.unfinished (
    id bigint NOT NULL,
    request text NOT NULL,
    subject text NOT NULL COLLATE pg_catalog."C",
    ask jsonb NOT NULL,
    plan jsonb,
    requester jsonb NOT NULL,
    claims boolean NOT NULL,
    wakes text,
    decided_at timestamp with time zone DEFAULT now() NOT NULL,
    problem text
);
ALTER TABLE fsa.unfinished ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.unfinished_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.upload (
    id bigint NOT NULL,
    file_id integer NOT NULL,
    workflow_id text NOT NULL,
    path text NOT NULL,
    abandoned_at timestamp with time zone
);
ALTER TABLE fsa.upload ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.upload_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE fsa.uptime (
    id bigint NOT NULL,
    since timestamp with time zone NOT NULL,
    until timestamp with time zone NOT NULL,
    seen_by text NOT NULL,
    CONSTRAINT uptime_seen_by_check CHECK ((seen_by = ANY (ARRAY['worker'::text, 'schedule'::text])))
);
ALTER TABLE fsa.uptime ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME fsa.uptime_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE pps.pppben (
    employee_id text NOT NULL COLLATE pg_catalog."C",
    health_fsa_term_date date,
    depcare_term_date date,
    health_plan text,
    dental_plan text,
    vision_plan text,
    unit_code text,
    rep_code text
);
CREATE TABLE pps.pppbrs (
    employee_id text NOT NULL COLLATE pg_catalog."C",
    benrate_gtn text NOT NULL COLLATE pg_catalog."C",
    ded_eff_date date
);
CREATE TABLE pps.pppccr (
    location_code text
);
CREATE TABLE pps.pppdbl (
    employee_id text NOT NULL COLLATE pg_catalog."C",
    gtn_number text NOT NULL COLLATE pg_catalog."C",
    gtn_ind text NOT NULL COLLATE pg_catalog."C",
    gtn_amt numeric(13,2)
);
CREATE TABLE pps.pppdrc (
    pay_cycle_end_date date NOT NULL,
    pay_cycle_code text NOT NULL COLLATE pg_catalog."C",
    employee_id text NOT NULL COLLATE pg_catalog."C",
    record_type text COLLATE pg_catalog."C",
    gtn_number text NOT NULL COLLATE pg_catalog."C",
    gtn_amt numeric(13,2) NOT NULL,
    ded_source_code text COLLATE pg_catalog."C",
    trans_type text COLLATE pg_catalog."C"
);
CREATE TABLE pps.pppfad (
    employee_id text NOT NULL COLLATE pg_catalog."C",
    country_code text,
    postal_code text
);
CREATE TABLE pps.ppphme (
    dept_code text NOT NULL COLLATE pg_catalog."C",
    location_ind text
);
CREATE TABLE pps.ppppay (
    employee_id text NOT NULL COLLATE pg_catalog."C",
    ssn text COLLATE pg_catalog."C",
    address_line1 text,
    address_line2 text,
    address_city text,
    address_state text,
    address_zip text,
    foreign_address_ind text
);
CREATE TABLE pps.ppppcm (
    employee_id text NOT NULL COLLATE pg_catalog."C",
    pri_pay_sched text
);
CREATE TABLE pps.pppper (
    employee_id text NOT NULL COLLATE pg_catalog."C",
    first_name text,
    middle_name text,
    last_name text,
    birth_date date,
    hire_date date,
    sex_code text,
    home_dept text COLLATE pg_catalog."C"
);
CREATE TABLE pps.ppppir (
    pay_cycle_end_date date NOT NULL,
    pay_cycle_code text NOT NULL COLLATE pg_catalog."C",
    pay_cycle_chk_date date NOT NULL,
    pay_cycle_beg_date date
);
CREATE TABLE pps.pppshp (
    shp_cycle_end_date date NOT NULL,
    shp_cycle_code text NOT NULL COLLATE pg_catalog."C",
    shp_cycle_chk_date date NOT NULL,
    shp_cycle_beg_date date NOT NULL,
    shp_file_indicator character(1) DEFAULT 'N'::bpchar NOT NULL,
    CONSTRAINT pppshp_shp_file_indicator_check CHECK ((shp_file_indicator = ANY (ARRAY['N'::bpchar, 'Y'::bpchar])))
);
CREATE VIEW pps.pppvzben_ben AS
 SELECT pppben.employee_id,
    pppben.health_fsa_term_date,
    pppben.depcare_term_date,
    pppben.health_plan,
    pppben.dental_plan,
    pppben.vision_plan,
    pppben.unit_code,
    pppben.rep_code
   FROM pps.pppben;
CREATE VIEW pps.pppvzbrs_brs AS
 SELECT pppbrs.employee_id,
    pppbrs.benrate_gtn,
    pppbrs.ded_eff_date
   FROM pps.pppbrs;
CREATE VIEW pps.pppvzccr_ccr AS
 SELECT pppccr.location_code
   FROM pps.pppccr;
CREATE VIEW pps.pppvzdbl_dbl AS
 SELECT pppdbl.employee_id,
    pppdbl.gtn_number,
    pppdbl.gtn_ind,
    pppdbl.gtn_amt
   FROM pps.pppdbl;
CREATE VIEW pps.pppvzdrc_drc AS
 SELECT pppdrc.pay_cycle_end_date,
    pppdrc.pay_cycle_code,
    pppdrc.employee_id,
    pppdrc.record_type,
    pppdrc.gtn_number,
    pppdrc.gtn_amt,
    pppdrc.ded_source_code,
    pppdrc.trans_type
   FROM pps.pppdrc;
CREATE VIEW pps.pppvzfad_fad AS
 SELECT pppfad.employee_id,
    pppfad.country_code,
    pppfad.postal_code
   FROM pps.pppfad;
CREATE VIEW pps.pppvzhme_hme AS
 SELECT ppphme.dept_code,
    ppphme.location_ind
   FROM pps.ppphme;
CREATE VIEW pps.pppvzpay_pay AS
 SELECT ppppay.employee_id,
    ppppay.ssn,
    ppppay.address_line1,
    ppppay.address_line2,
    ppppay.address_city,
    ppppay.address_state,
    ppppay.address_zip,
    ppppay.foreign_address_ind
   FROM pps.ppppay;
CREATE VIEW pps.pppvzpcm_pcm AS
 SELECT ppppcm.employee_id,
    ppppcm.pri_pay_sched
   FROM pps.ppppcm;
CREATE VIEW pps.pppvzper_per AS
 SELECT pppper.employee_id,
    pppper.first_name,
    pppper.middle_name,
    pppper.last_name,
    pppper.birth_date,
    pppper.hire_date,
    pppper.sex_code,
    pppper.home_dept
   FROM pps.pppper;
CREATE VIEW pps.pppvzpir_pir AS
 SELECT ppppir.pay_cycle_end_date,
    ppppir.pay_cycle_code,
    ppppir.pay_cycle_chk_date,
    ppppir.pay_cycle_beg_date
   FROM pps.ppppir;
CREATE VIEW pps.pppvzshp_shp AS
 SELECT pppshp.shp_cycle_end_date,
    pppshp.shp_cycle_code,
    pppshp.shp_cycle_chk_date,
    pppshp.shp_cycle_beg_date,
    pppshp.shp_file_indicator
   FROM pps.pppshp;
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-25 17:53:55.704005+00', 'ops', 'load', 'payroll for MO 2008-12-31', '', true, 'pppccr.csv: 1 row, was 0, SHA-256 76f45327a3094f5fd73a044adf751268760ab0284cab9d2746645d40778963c7; ppphme.csv: 1 row, was 0, SHA-256 533f96b078d4c4b28e22d0142be9167a65a48bb80b523982e7f6551eec237bad; pppper.csv: 5 rows, was 0, SHA-256 dd58988789c7c8f1af68cf32029c1bac6e594717ac6295282dd140a34daae106; ppppay.csv: 5 rows, was 0, SHA-256 a2ecd268833390cf1745aa8f95f030bd528c5f20a7cdb536fa068d7717bc41f6; pppben.csv: 5 rows, was 0, SHA-256 51afa456f8d0149294abc25211aa6cbcffcdbd649d4423be6f0379ebdcc41998; pppdbl.csv: 9 rows, was 0, SHA-256 b90ade72e7913c0d635abc59d01b619aa757b7d19b84b63734f45e5f95efa600; pppbrs.csv: 10 rows, was 0, SHA-256 6b392ee9f64f3737883e10add0485ca5f5adc915d0f3ed57558d00df7b2d8156; ppppir.csv: 1 row, was 0, SHA-256 7ec1e0870433c413634bca6d93287518a45f7114648b4ff04b219a1e6bc02620; pppdrc.csv: 9 rows, was 0, SHA-256 f1023b47dc50ae6f4b4d1a0675a47af62e1bfd9d815b1daed82e2eb6a0b0d244', NULL, NULL, NULL, '{fsa}', '{"cycles": [{"code": "MO", "endDate": "2008-12-31"}]}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (2, '2026-12-25 17:53:57.884486+00', 'ops', 'cut-over', 'paid before 2009-01-16', 'sent by the mainframe', true, '1 of 1 cycles booked as already sent. SHPS health 2009: 150.00; CONEXIS health 2009: 100.00. In all, 250.00. Employees: 000000001, 000000002, 000000003, 000000004, 000000005.', NULL, 'd301ad7e-0543-47de-a4a4-d0a1e305846f', '{"cents": 25000, "files": [], "money": [{"plan": "health", "year": 2009, "cents": 15000, "vendor": "shps", "grossCents": 15000}, {"plan": "health", "year": 2009, "cents": 10000, "vendor": "conexis", "grossCents": 10000}], "cycles": [{"code": "MO", "endDate": "2008-12-31", "checkDate": "2009-01-02"}], "ticket": "2d0fd09a91dd", "request": "cutOver", "subject": "the cut-over", "summary": "1 of 1 cycles would be booked as already sent.", "grossCents": 25000, "employeeIds": ["000000001", "000000002", "000000003", "000000004", "000000005"], "employeeCount": 5}', '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (3, '2026-12-25 17:53:58.824519+00', 'ops', 'load', 'payroll for XX 2009-01-20', '', true, 'ppppir.csv: 1 row, was 0, SHA-256 8b139bc5cbf5ed27c651d3e5f806c6ebbffda1ebfce65baadb7f1c00f365ebb4; pppdrc.csv: 9 rows, was 0, SHA-256 f3772c44ca6676d45de75fb0e84db33d505e05385ee5d16fa29be9b952059f93', NULL, NULL, NULL, '{fsa}', '{"cycles": [{"code": "XX", "endDate": "2009-01-20"}]}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (4, '2026-12-25 17:54:00.471092+00', 'ops', 'run', '2009-01-S2', '', true, 'Started by hand, with {"runDate":"2009-02-01"}.', NULL, NULL, NULL, '{fsa}', '{"run": {"runDate": "2009-02-01"}}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (5, '2026-12-25 17:54:02.46915+00', 'ops', 'load', 'payroll for MO 2009-01-31', '', true, 'ppppir.csv: 1 row, was 0, SHA-256 7d4c9a5dada7097570662d17c014f0e80f5499b1a721ff5d8872d0f54c2418c6; pppdrc.csv: 9 rows, was 0, SHA-256 f28bad0b109e76ae74d3223f40942eaaca790176e02bc34af2c576c7928c30cd', NULL, NULL, NULL, '{fsa}', '{"cycles": [{"code": "MO", "endDate": "2009-01-31"}]}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (6, '2026-12-25 17:54:04.38128+00', 'ops', 'run', '2009-02-S1', '', true, 'Started by hand, with {"runDate":"2009-02-16"}.', NULL, NULL, NULL, '{fsa}', '{"run": {"runDate": "2009-02-16"}}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (7, '2026-12-25 17:54:07.756535+00', 'ops', 'load', 'payroll for MO 2009-01-31', '', true, 'ppppir.csv: 1 row, was 1, SHA-256 7d4c9a5dada7097570662d17c014f0e80f5499b1a721ff5d8872d0f54c2418c6; pppdrc.csv: 9 rows, was 9, SHA-256 bc7a46b8747e29540bd51c5616e6ac863a89808b10f8e38885e5f29566b0878b', NULL, NULL, NULL, '{fsa}', '{"cycles": [{"code": "MO", "endDate": "2009-01-31"}]}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (8, '2026-12-25 17:54:10.524881+00', 'ops', 'replace', '2009-02-S1', 'UCOP discarded both', true, '2009-02-S1 is being rebuilt as revision 2, in place of SHPS466.S1FEB09 and FSA467.S1FEB09. SHPS health 2009: 150.00; CONEXIS health 2009: 100.00. In all, 250.00. Employees: 000000001, 000000002, 000000003, 000000004, 000000005. It is correction f7e09a7d.', '2009-02-S1', '74bb4c7a-70ee-4b40-a9a8-9338e976d246', '{"cents": 25000, "files": [{"name": "SHPS466.S1FEB09", "sha256": "74866bc69374ca0e9a02932c5bda88f9e50f3000194bd3d178476675ae0139d7", "revision": 1}, {"name": "FSA467.S1FEB09", "sha256": "d21c095a975fa3fe71bc5fb7f3d39cb513f5bc05cee68b20cb860cd46f30c73a", "revision": 1}], "money": [{"plan": "health", "year": 2009, "cents": 15000, "vendor": "shps", "grossCents": 15000}, {"plan": "health", "year": 2009, "cents": 10000, "vendor": "conexis", "grossCents": 10000}], "cycles": [{"code": "MO", "endDate": "2009-01-31", "checkDate": "2009-02-02"}], "ticket": "53459fa44809", "request": "replace", "subject": "2009-02-S1", "summary": "2009-02-S1 would be rebuilt as revision 2, in place of SHPS466.S1FEB09 and FSA467.S1FEB09. That includes item a18423aa, in which payroll has changed MO 2009-01-31 by -25.00 for 000000001, 000000002, 000000003, 000000004, 000000005.", "openItems": [{"id": "a18423aa", "cents": -2500}], "grossCents": 25000, "employeeIds": ["000000001", "000000002", "000000003", "000000004", "000000005"], "employeeCount": 5}', '{fsa}', '{"correction": "f7e09a7d"}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (9, '2026-12-25 17:54:14.120174+00', 'ops', 'load', 'payroll for MO 2008-12-31', '', true, 'ppppir.csv: 1 row, was 1, SHA-256 7ec1e0870433c413634bca6d93287518a45f7114648b4ff04b219a1e6bc02620; pppdrc.csv: 10 rows, was 9, SHA-256 e33b8c8ed8486ff3b7e0930e27917cbb8f4364f3a164b1c69dd05549d262dec6', NULL, NULL, NULL, '{fsa}', '{"cycles": [{"code": "MO", "endDate": "2008-12-31"}]}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (10, '2026-12-25 17:54:16.295308+00', 'ops', 'adjust', 'MO 2008-12-31', 'corrected compute', true, 'MO 2008-12-31 will be reprocessed. The next run of plan year 2009 sends the difference. CONEXIS health 2009: 5.00. Employees: 000000001. It is correction 24c85234.', NULL, 'afd1ec32-76d4-45c1-8c59-6f205e4cc2ef', '{"cents": 500, "files": [], "money": [{"plan": "health", "year": 2009, "cents": 500, "vendor": "conexis", "grossCents": 500}], "cycles": [{"code": "MO", "endDate": "2008-12-31", "checkDate": "2009-01-02"}], "ticket": "05619c649143", "request": "reprocess", "subject": "MO 2008-12-31", "summary": "MO 2008-12-31 would be reprocessed. The next run of plan year 2009 sends the difference. Ask the vendors what they hold, since the cut-over booked it as it was loaded then.", "openItems": [{"id": "8bf44d5d", "cents": 500}], "grossCents": 500, "employeeIds": ["000000001"], "employeeCount": 1}', '{fsa}', '{"correction": "24c85234"}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (11, '2026-12-25 17:54:17.797968+00', 'ops', 'run', '2009-02-S2', '', true, 'Started by hand, with {"runDate":"2009-03-01"}.', NULL, NULL, NULL, '{fsa}', '{"run": {"runDate": "2009-03-01"}}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (12, '2026-12-25 17:54:19.649241+00', 'ops', 'statement', 'CONEXIS', '', true, 'The CONEXIS statement for 2009, through 2009-02-S2, agrees with what was sent, for 4 accounts. SHA-256 573e7f70a4ff8b44a73bab0dc1a807bcb39fa0b2603f806f3bab37454a31c6de.', '2009-02-S2', NULL, NULL, '{fsa}', '{"statement": {"isKept": true, "sha256": "573e7f70a4ff8b44a73bab0dc1a807bcb39fa0b2603f806f3bab37454a31c6de", "vendor": "conexis", "through": "2009-02-S2", "accounts": 4, "differing": 0, "planYears": [2009], "grossCents": 0, "seemsThrough": null}}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (13, '2026-12-25 17:54:20.467775+00', 'ops', 'load', 'payroll for MO 2009-02-28', '', true, 'ppppir.csv: 1 row, was 0, SHA-256 ac4fa0d3b4f901c16a0f90fe61a947e32e4d286cb94069950bc626e0e231106d; pppdrc.csv: 9 rows, was 0, SHA-256 3c931e2cefef39f8bc8cd1a2c7bc0c6bf56ab2cc6f648932b323ff2155525c72', NULL, NULL, NULL, '{fsa}', '{"cycles": [{"code": "MO", "endDate": "2009-02-28"}]}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (14, '2026-12-25 17:54:22.23534+00', 'ops', 'run', '2009-03-S1', '', true, 'Started by hand, with {"runDate":"2009-03-16"}.', NULL, NULL, NULL, '{fsa}', '{"run": {"runDate": "2009-03-16"}}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (15, '2026-12-25 17:54:25.013786+00', 'ops', 'hold-back', '2009-03-S1', '', true, '1 employee will be held back from 2009-03-S1. SHPS health 2009: 20.00; CONEXIS health 2009: 20.00. In all, 40.00. Employees: 000000002.', '2009-03-S1', '4ae7613d-6d9e-4920-b667-d3bb328c0552', '{"cents": 4000, "files": [], "money": [{"plan": "health", "year": 2009, "cents": 2000, "vendor": "shps", "grossCents": 2000}, {"plan": "health", "year": 2009, "cents": 2000, "vendor": "conexis", "grossCents": 2000}], "cycles": [], "ticket": "a7764f774fd2", "request": "holdBack", "subject": "2009-03-S1", "summary": "1 employee would be held back from 2009-03-S1.", "grossCents": 4000, "employeeIds": ["000000002"], "employeeCount": 1}', '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (16, '2026-12-25 17:54:25.463828+00', 'ops', 'hold-back', '2009-03-S1', '', true, 'Held back: 000000002.', NULL, NULL, NULL, '{}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (17, '2026-12-25 17:54:29.139107+00', 'ops', 'run', '2009-03-S2', '', true, 'Started by hand, with {"runDate":"2009-04-01"}.', NULL, NULL, NULL, '{fsa}', '{"run": {"runDate": "2009-04-01"}}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (18, '2026-12-25 17:54:32.644465+00', 'ops', 'export', 'SHPS466.S2JAN09', '', true, 'Revision 1 was written to a local folder.', NULL, NULL, NULL, '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (19, '2026-12-25 17:54:33.096075+00', 'ops', 'export', 'FSA467.S2JAN09', '', true, 'Revision 1 was written to a local folder.', NULL, NULL, NULL, '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (20, '2026-12-25 17:54:33.652494+00', 'ops', 'export', 'SHPS466.S1FEB09', '', true, 'Revision 2 was written to a local folder.', NULL, NULL, NULL, '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (21, '2026-12-25 17:54:34.188826+00', 'ops', 'export', 'FSA467.S1FEB09', '', true, 'Revision 2 was written to a local folder.', NULL, NULL, NULL, '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (22, '2026-12-25 17:54:34.844078+00', 'ops', 'export', 'SHPS466.S2FEB09', '', true, 'Revision 1 was written to a local folder.', NULL, NULL, NULL, '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (23, '2026-12-25 17:54:35.409792+00', 'ops', 'export', 'FSA467.S2FEB09', '', true, 'Revision 1 was written to a local folder.', NULL, NULL, NULL, '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (24, '2026-12-25 17:54:35.984462+00', 'ops', 'export', 'SHPS466.S1MAR09', '', true, 'Revision 1 was written to a local folder.', NULL, NULL, NULL, '{fsa}', '{}');
INSERT INTO fsa.audit OVERRIDING SYSTEM VALUE VALUES (25, '2026-12-25 17:54:36.523355+00', 'ops', 'export', 'FSA467.S1MAR09', '', true, 'Revision 1 was written to a local folder.', NULL, NULL, NULL, '{fsa}', '{}');
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (2, 'c36def7e-aba0-47f2-883d-f68979539a25', 2);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (3, 'c36def7e-aba0-47f2-883d-f68979539a25', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (4, 'c36def7e-aba0-47f2-883d-f68979539a25', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (5, 'c36def7e-aba0-47f2-883d-f68979539a25', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (7, 'cf795614-ce6e-4fc6-b8eb-94ed85374723', 2);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (8, 'cf795614-ce6e-4fc6-b8eb-94ed85374723', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (9, 'cf795614-ce6e-4fc6-b8eb-94ed85374723', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (10, 'cf795614-ce6e-4fc6-b8eb-94ed85374723', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (12, '38b9ec10-c84e-4ec6-a247-77c860ca7418', 2);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (13, '38b9ec10-c84e-4ec6-a247-77c860ca7418', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (14, '38b9ec10-c84e-4ec6-a247-77c860ca7418', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (15, '38b9ec10-c84e-4ec6-a247-77c860ca7418', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (17, '07ffa41b-7579-4468-b8d0-9d5a7b907d86', 2);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (18, '07ffa41b-7579-4468-b8d0-9d5a7b907d86', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (19, '07ffa41b-7579-4468-b8d0-9d5a7b907d86', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (20, '07ffa41b-7579-4468-b8d0-9d5a7b907d86', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (27, '6b99da6a-bf18-4f61-8606-3be009905418', 2);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (28, '6b99da6a-bf18-4f61-8606-3be009905418', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (29, '6b99da6a-bf18-4f61-8606-3be009905418', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (30, '6b99da6a-bf18-4f61-8606-3be009905418', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (31, '8cd98854-df34-44f0-b41b-e299659e6935', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (32, '8cd98854-df34-44f0-b41b-e299659e6935', 2);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (33, '8cd98854-df34-44f0-b41b-e299659e6935', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (34, '8cd98854-df34-44f0-b41b-e299659e6935', 1);
INSERT INTO fsa.blob OVERRIDING SYSTEM VALUE VALUES (35, '8cd98854-df34-44f0-b41b-e299659e6935', 1);
INSERT INTO fsa.booking OVERRIDING SYSTEM VALUE VALUES (1, 'b6c09f9f-fa82-4f1d-bcc5-4499711c46cc', 1, 1, '2009-01-02', 'Y', '{"226": 10000, "227": 0, "335": 0, "338": 15000}', '{}', '{"cents": 25000, "employees": 5}', 2009, 2009, '{}', false);
INSERT INTO fsa.booking OVERRIDING SYSTEM VALUE VALUES (2, 'c36def7e-aba0-47f2-883d-f68979539a25', 3, 1, '2009-01-22', 'Y', '{"226": 1000, "227": 0, "335": 0, "338": 1500}', '{}', '{"cents": 2500, "employees": 5}', 2009, 2009, '{}', true);
INSERT INTO fsa.booking OVERRIDING SYSTEM VALUE VALUES (3, 'cf795614-ce6e-4fc6-b8eb-94ed85374723', 5, 1, '2009-02-02', 'Y', '{"226": 11000, "227": 0, "335": 0, "338": 16500}', '{}', '{"cents": 27500, "employees": 5}', 2009, 2009, '{}', true);
INSERT INTO fsa.booking OVERRIDING SYSTEM VALUE VALUES (4, '38b9ec10-c84e-4ec6-a247-77c860ca7418', 5, 6, '2009-02-02', 'Y', '{"226": 10000, "227": 0, "335": 0, "338": 15000}', '{}', '{"cents": 25000, "employees": 5}', 2009, 2009, '{}', true);
INSERT INTO fsa.booking OVERRIDING SYSTEM VALUE VALUES (5, '07ffa41b-7579-4468-b8d0-9d5a7b907d86', 1, 8, '2009-01-02', 'Y', '{"226": 500, "227": 0, "335": 0, "338": 0}', '{}', '{"cents": 25500, "employees": 5}', 2009, 2009, '{}', false);
INSERT INTO fsa.booking OVERRIDING SYSTEM VALUE VALUES (7, '6b99da6a-bf18-4f61-8606-3be009905418', 10, 1, '2009-03-02', 'N', '{"226": 8000, "227": 0, "335": 0, "338": 13000}', '{000000002}', '{"cents": 25000, "employees": 5}', 2009, 2009, '{}', false);
INSERT INTO fsa.booking OVERRIDING SYSTEM VALUE VALUES (8, '8cd98854-df34-44f0-b41b-e299659e6935', 10, 3, '2009-03-02', 'Y', '{"226": 2000, "227": 0, "335": 0, "338": 2000}', '{}', '{"cents": 25000, "employees": 5}', 2009, 2009, '{}', false);
INSERT INTO fsa.campus VALUES ('a1', '2026-12-25 17:53:53.509933+00');
INSERT INTO fsa.checked VALUES ('forecast', 'ab02eb01ccba9e919dc9682f21ead176ace96189b44b02ce34c593e5a4765df5/a95e09a3ac2cebdb19f5ea77a28f22189c46a80e8af9a0a0818483b8c51033a9', '[{"cents": 0, "stops": [{"code": "FSA-101", "text": "The SSN is not nine digits, or is a placeholder or the employee''s ID. Correct it, or hold the employee back.", "detail": "", "severity": "stop", "employeeIds": ["000000002"], "employeeCount": 1}, {"code": "FSA-101", "text": "The SSN is not nine digits, or is a placeholder or the employee''s ID. Correct it, or hold the employee back.", "detail": "", "severity": "stop", "employeeIds": ["000000002"], "employeeCount": 1}], "problem": null, "findings": [], "warnings": [], "noPayroll": false, "notLoaded": [], "cyclesTaken": 0}, {"cents": 0, "stops": [{"code": "FSA-101", "text": "The SSN is not nine digits, or is a placeholder or the employee''s ID. Correct it, or hold the employee back.", "detail": "", "severity": "stop", "employeeIds": ["000000002"], "employeeCount": 1}, {"code": "FSA-101", "text": "The SSN is not nine digits, or is a placeholder or the employee''s ID. Correct it, or hold the employee back.", "detail": "", "severity": "stop", "employeeIds": ["000000002"], "employeeCount": 1}], "problem": null, "findings": [], "warnings": [], "noPayroll": false, "notLoaded": [{"code": "MO", "endDate": "2009-03-31", "checkDate": "2009-04-02"}, {"code": "MO", "endDate": "2009-04-30", "checkDate": "2009-05-04"}, {"code": "MO", "endDate": "2009-05-31", "checkDate": "2009-06-02"}, {"code": "MO", "endDate": "2009-06-30", "checkDate": "2009-07-02"}, {"code": "MO", "endDate": "2009-07-31", "checkDate": "2009-08-03"}, {"code": "MO", "endDate": "2009-08-31", "checkDate": "2009-09-02"}, {"code": "MO", "endDate": "2009-09-30", "checkDate": "2009-10-02"}, {"code": "MO", "endDate": "2009-10-31", "checkDate": "2009-11-02"}, {"code": "MO", "endDate": "2009-11-30", "checkDate": "2009-12-02"}, {"code": "MO", "endDate": "2009-12-31", "checkDate": "2010-01-04"}, {"code": "MO", "endDate": "2010-01-31", "checkDate": "2010-02-02"}, {"code": "MO", "endDate": "2010-02-28", "checkDate": "2010-03-02"}, {"code": "MO", "endDate": "2010-03-31", "checkDate": "2010-04-02"}, {"code": "MO", "endDate": "2010-04-30", "checkDate": "2010-05-03"}, {"code": "MO", "endDate": "2010-05-31", "checkDate": "2010-06-02"}, {"code": "MO", "endDate": "2010-06-30", "checkDate": "2010-07-02"}, {"code": "MO", "endDate": "2010-07-31", "checkDate": "2010-08-02"}, {"code": "MO", "endDate": "2010-08-31", "checkDate": "2010-09-02"}, {"code": "MO", "endDate": "2010-09-30", "checkDate": "2010-10-04"}, {"code": "MO", "endDate": "2010-10-31", "checkDate": "2010-11-02"}, {"code": "MO", "endDate": "2010-11-30", "checkDate": "2010-12-02"}, {"code": "MO", "endDate": "2010-12-31", "checkDate": "2011-01-03"}, {"code": "MO", "endDate": "2011-01-31", "checkDate": "2011-02-02"}, {"code": "MO", "endDate": "2011-02-28", "checkDate": "2011-03-02"}, {"code": "MO", "endDate": "2011-03-31", "checkDate": "2011-04-04"}, {"code": "MO", "endDate": "2011-04-30", "checkDate": "2011-05-02"}, {"code": "MO", "endDate": "2011-05-31", "checkDate": "2011-06-02"}, {"code": "MO", "endDate": "2011-06-30", "checkDate": "2011-07-05"}, {"code": "MO", "endDate": "2011-07-31", "checkDate": "2011-08-02"}, {"code": "MO", "endDate": "2011-08-31", "checkDate": "2011-09-02"}, {"code": "MO", "endDate": "2011-09-30", "checkDate": "2011-10-03"}, {"code": "MO", "endDate": "2011-10-31", "checkDate": "2011-11-02"}, {"code": "MO", "endDate": "2011-11-30", "checkDate": "2011-12-02"}, {"code": "MO", "endDate": "2011-12-31", "checkDate": "2012-01-03"}, {"code": "MO", "endDate": "2012-01-31", "checkDate": "2012-02-02"}, {"code": "MO", "endDate": "2012-02-29", "checkDate": "2012-03-02"}, {"code": "MO", "endDate": "2012-03-31", "checkDate": "2012-04-02"}, {"code": "MO", "endDate": "2012-04-30", "checkDate": "2012-05-02"}, {"code": "MO", "endDate": "2012-05-31", "checkDate": "2012-06-04"}, {"code": "MO", "endDate": "2012-06-30", "checkDate": "2012-07-02"}, {"code": "MO", "endDate": "2012-07-31", "checkDate": "2012-08-02"}, {"code": "MO", "endDate": "2012-08-31", "checkDate": "2012-09-04"}, {"code": "MO", "endDate": "2012-09-30", "checkDate": "2012-10-02"}, {"code": "MO", "endDate": "2012-10-31", "checkDate": "2012-11-02"}, {"code": "MO", "endDate": "2012-11-30", "checkDate": "2012-12-03"}, {"code": "MO", "endDate": "2012-12-31", "checkDate": "2013-01-02"}, {"code": "MO", "endDate": "2013-01-31", "checkDate": "2013-02-04"}, {"code": "MO", "endDate": "2013-02-28", "checkDate": "2013-03-04"}, {"code": "MO", "endDate": "2013-03-31", "checkDate": "2013-04-02"}, {"code": "MO", "endDate": "2013-04-30", "checkDate": "2013-05-02"}, {"code": "MO", "endDate": "2013-05-31", "checkDate": "2013-06-03"}, {"code": "MO", "endDate": "2013-06-30", "checkDate": "2013-07-02"}, {"code": "MO", "endDate": "2013-07-31", "checkDate": "2013-08-02"}, {"code": "MO", "endDate": "2013-08-31", "checkDate": "2013-09-03"}, {"code": "MO", "endDate": "2013-09-30", "checkDate": "2013-10-02"}, {"code": "MO", "endDate": "2013-10-31", "checkDate": "2013-11-04"}, {"code": "MO", "endDate": "2013-11-30", "checkDate": "2013-12-02"}, {"code": "MO", "endDate": "2013-12-31", "checkDate": "2014-01-02"}, {"code": "MO", "endDate": "2014-01-31", "checkDate": "2014-02-03"}, {"code": "MO", "endDate": "2014-02-28", "checkDate": "2014-03-03"}, {"code": "MO", "endDate": "2014-03-31", "checkDate": "2014-04-02"}, {"code": "MO", "endDate": "2014-04-30", "checkDate": "2014-05-02"}, {"code": "MO", "endDate": "2014-05-31", "checkDate": "2014-06-02"}, {"code": "MO", "endDate": "2014-06-30", "checkDate": "2014-07-02"}, {"code": "MO", "endDate": "2014-07-31", "checkDate": "2014-08-04"}, {"code": "MO", "endDate": "2014-08-31", "checkDate": "2014-09-02"}, {"code": "MO", "endDate": "2014-09-30", "checkDate": "2014-10-02"}, {"code": "MO", "endDate": "2014-10-31", "checkDate": "2014-11-03"}, {"code": "MO", "endDate": "2014-11-30", "checkDate": "2014-12-02"}, {"code": "MO", "endDate": "2014-12-31", "checkDate": "2015-01-02"}, {"code": "MO", "endDate": "2015-01-31", "checkDate": "2015-02-02"}, {"code": "MO", "endDate": "2015-02-28", "checkDate": "2015-03-02"}, {"code": "MO", "endDate": "2015-03-31", "checkDate": "2015-04-02"}, {"code": "MO", "endDate": "2015-04-30", "checkDate": "2015-05-04"}, {"code": "MO", "endDate": "2015-05-31", "checkDate": "2015-06-02"}, {"code": "MO", "endDate": "2015-06-30", "checkDate": "2015-07-02"}, {"code": "MO", "endDate": "2015-07-31", "checkDate": "2015-08-03"}, {"code": "MO", "endDate": "2015-08-31", "checkDate": "2015-09-02"}, {"code": "MO", "endDate": "2015-09-30", "checkDate": "2015-10-02"}, {"code": "MO", "endDate": "2015-10-31", "checkDate": "2015-11-02"}, {"code": "MO", "endDate": "2015-11-30", "checkDate": "2015-12-02"}, {"code": "MO", "endDate": "2015-12-31", "checkDate": "2016-01-04"}, {"code": "MO", "endDate": "2016-01-31", "checkDate": "2016-02-02"}, {"code": "MO", "endDate": "2016-02-29", "checkDate": "2016-03-02"}, {"code": "MO", "endDate": "2016-03-31", "checkDate": "2016-04-04"}, {"code": "MO", "endDate": "2016-04-30", "checkDate": "2016-05-02"}, {"code": "MO", "endDate": "2016-05-31", "checkDate": "2016-06-02"}, {"code": "MO", "endDate": "2016-06-30", "checkDate": "2016-07-05"}, {"code": "MO", "endDate": "2016-07-31", "checkDate": "2016-08-02"}, {"code": "MO", "endDate": "2016-08-31", "checkDate": "2016-09-02"}, {"code": "MO", "endDate": "2016-09-30", "checkDate": "2016-10-03"}, {"code": "MO", "endDate": "2016-10-31", "checkDate": "2016-11-02"}, {"code": "MO", "endDate": "2016-11-30", "checkDate": "2016-12-02"}, {"code": "MO", "endDate": "2016-12-31", "checkDate": "2017-01-03"}, {"code": "MO", "endDate": "2017-01-31", "checkDate": "2017-02-02"}, {"code": "MO", "endDate": "2017-02-28", "checkDate": "2017-03-02"}, {"code": "MO", "endDate": "2017-03-31", "checkDate": "2017-04-03"}, {"code": "MO", "endDate": "2017-04-30", "checkDate": "2017-05-02"}, {"code": "MO", "endDate": "2017-05-31", "checkDate": "2017-06-02"}, {"code": "MO", "endDate": "2017-06-30", "checkDate": "2017-07-03"}, {"code": "MO", "endDate": "2017-07-31", "checkDate": "2017-08-02"}, {"code": "MO", "endDate": "2017-08-31", "checkDate": "2017-09-05"}, {"code": "MO", "endDate": "2017-09-30", "checkDate": "2017-10-02"}, {"code": "MO", "endDate": "2017-10-31", "checkDate": "2017-11-02"}, {"code": "MO", "endDate": "2017-11-30", "checkDate": "2017-12-04"}, {"code": "MO", "endDate": "2017-12-31", "checkDate": "2018-01-02"}, {"code": "MO", "endDate": "2018-01-31", "checkDate": "2018-02-02"}, {"code": "MO", "endDate": "2018-02-28", "checkDate": "2018-03-02"}, {"code": "MO", "endDate": "2018-03-31", "checkDate": "2018-04-02"}, {"code": "MO", "endDate": "2018-04-30", "checkDate": "2018-05-02"}, {"code": "MO", "endDate": "2018-05-31", "checkDate": "2018-06-04"}, {"code": "MO", "endDate": "2018-06-30", "checkDate": "2018-07-02"}, {"code": "MO", "endDate": "2018-07-31", "checkDate": "2018-08-02"}, {"code": "MO", "endDate": "2018-08-31", "checkDate": "2018-09-04"}, {"code": "MO", "endDate": "2018-09-30", "checkDate": "2018-10-02"}, {"code": "MO", "endDate": "2018-10-31", "checkDate": "2018-11-02"}, {"code": "MO", "endDate": "2018-11-30", "checkDate": "2018-12-03"}, {"code": "MO", "endDate": "2018-12-31", "checkDate": "2019-01-02"}, {"code": "MO", "endDate": "2019-01-31", "checkDate": "2019-02-04"}, {"code": "MO", "endDate": "2019-02-28", "checkDate": "2019-03-04"}, {"code": "MO", "endDate": "2019-03-31", "checkDate": "2019-04-02"}, {"code": "MO", "endDate": "2019-04-30", "checkDate": "2019-05-02"}, {"code": "MO", "endDate": "2019-05-31", "checkDate": "2019-06-03"}, {"code": "MO", "endDate": "2019-06-30", "checkDate": "2019-07-02"}, {"code": "MO", "endDate": "2019-07-31", "checkDate": "2019-08-02"}, {"code": "MO", "endDate": "2019-08-31", "checkDate": "2019-09-03"}, {"code": "MO", "endDate": "2019-09-30", "checkDate": "2019-10-02"}, {"code": "MO", "endDate": "2019-10-31", "checkDate": "2019-11-04"}, {"code": "MO", "endDate": "2019-11-30", "checkDate": "2019-12-02"}, {"code": "MO", "endDate": "2019-12-31", "checkDate": "2020-01-02"}, {"code": "MO", "endDate": "2020-01-31", "checkDate": "2020-02-03"}, {"code": "MO", "endDate": "2020-02-29", "checkDate": "2020-03-02"}, {"code": "MO", "endDate": "2020-03-31", "checkDate": "2020-04-02"}, {"code": "MO", "endDate": "2020-04-30", "checkDate": "2020-05-04"}, {"code": "MO", "endDate": "2020-05-31", "checkDate": "2020-06-02"}, {"code": "MO", "endDate": "2020-06-30", "checkDate": "2020-07-02"}, {"code": "MO", "endDate": "2020-07-31", "checkDate": "2020-08-03"}, {"code": "MO", "endDate": "2020-08-31", "checkDate": "2020-09-02"}, {"code": "MO", "endDate": "2020-09-30", "checkDate": "2020-10-02"}, {"code": "MO", "endDate": "2020-10-31", "checkDate": "2020-11-02"}, {"code": "MO", "endDate": "2020-11-30", "checkDate": "2020-12-02"}, {"code": "MO", "endDate": "2020-12-31", "checkDate": "2021-01-04"}, {"code": "MO", "endDate": "2021-01-31", "checkDate": "2021-02-02"}, {"code": "MO", "endDate": "2021-02-28", "checkDate": "2021-03-02"}, {"code": "MO", "endDate": "2021-03-31", "checkDate": "2021-04-02"}, {"code": "MO", "endDate": "2021-04-30", "checkDate": "2021-05-03"}, {"code": "MO", "endDate": "2021-05-31", "checkDate": "2021-06-02"}, {"code": "MO", "endDate": "2021-06-30", "checkDate": "2021-07-02"}, {"code": "MO", "endDate": "2021-07-31", "checkDate": "2021-08-02"}, {"code": "MO", "endDate": "2021-08-31", "checkDate": "2021-09-02"}, {"code": "MO", "endDate": "2021-09-30", "checkDate": "2021-10-04"}, {"code": "MO", "endDate": "2021-10-31", "checkDate": "2021-11-02"}, {"code": "MO", "endDate": "2021-11-30", "checkDate": "2021-12-02"}, {"code": "MO", "endDate": "2021-12-31", "checkDate": "2022-01-03"}, {"code": "MO", "endDate": "2022-01-31", "checkDate": "2022-02-02"}, {"code": "MO", "endDate": "2022-02-28", "checkDate": "2022-03-02"}, {"code": "MO", "endDate": "2022-03-31", "checkDate": "2022-04-04"}, {"code": "MO", "endDate": "2022-04-30", "checkDate": "2022-05-02"}, {"code": "MO", "endDate": "2022-05-31", "checkDate": "2022-06-02"}, {"code": "MO", "endDate": "2022-06-30", "checkDate": "2022-07-05"}, {"code": "MO", "endDate": "2022-07-31", "checkDate": "2022-08-02"}, {"code": "MO", "endDate": "2022-08-31", "checkDate": "2022-09-02"}, {"code": "MO", "endDate": "2022-09-30", "checkDate": "2022-10-03"}, {"code": "MO", "endDate": "2022-10-31", "checkDate": "2022-11-02"}, {"code": "MO", "endDate": "2022-11-30", "checkDate": "2022-12-02"}, {"code": "MO", "endDate": "2022-12-31", "checkDate": "2023-01-03"}, {"code": "MO", "endDate": "2023-01-31", "checkDate": "2023-02-02"}, {"code": "MO", "endDate": "2023-02-28", "checkDate": "2023-03-02"}, {"code": "MO", "endDate": "2023-03-31", "checkDate": "2023-04-03"}, {"code": "MO", "endDate": "2023-04-30", "checkDate": "2023-05-02"}, {"code": "MO", "endDate": "2023-05-31", "checkDate": "2023-06-02"}, {"code": "MO", "endDate": "2023-06-30", "checkDate": "2023-07-03"}, {"code": "MO", "endDate": "2023-07-31", "checkDate": "2023-08-02"}, {"code": "MO", "endDate": "2023-08-31", "checkDate": "2023-09-05"}, {"code": "MO", "endDate": "2023-09-30", "checkDate": "2023-10-02"}, {"code": "MO", "endDate": "2023-10-31", "checkDate": "2023-11-02"}, {"code": "MO", "endDate": "2023-11-30", "checkDate": "2023-12-04"}, {"code": "MO", "endDate": "2023-12-31", "checkDate": "2024-01-02"}, {"code": "MO", "endDate": "2024-01-31", "checkDate": "2024-02-02"}, {"code": "MO", "endDate": "2024-02-29", "checkDate": "2024-03-04"}, {"code": "MO", "endDate": "2024-03-31", "checkDate": "2024-04-02"}, {"code": "MO", "endDate": "2024-04-30", "checkDate": "2024-05-02"}, {"code": "MO", "endDate": "2024-05-31", "checkDate": "2024-06-03"}, {"code": "MO", "endDate": "2024-06-30", "checkDate": "2024-07-02"}, {"code": "MO", "endDate": "2024-07-31", "checkDate": "2024-08-02"}, {"code": "MO", "endDate": "2024-08-31", "checkDate": "2024-09-03"}, {"code": "MO", "endDate": "2024-09-30", "checkDate": "2024-10-02"}, {"code": "MO", "endDate": "2024-10-31", "checkDate": "2024-11-04"}, {"code": "MO", "endDate": "2024-11-30", "checkDate": "2024-12-02"}, {"code": "MO", "endDate": "2024-12-31", "checkDate": "2025-01-02"}, {"code": "MO", "endDate": "2025-01-31", "checkDate": "2025-02-03"}, {"code": "MO", "endDate": "2025-02-28", "checkDate": "2025-03-03"}, {"code": "MO", "endDate": "2025-03-31", "checkDate": "2025-04-02"}, {"code": "MO", "endDate": "2025-04-30", "checkDate": "2025-05-02"}, {"code": "MO", "endDate": "2025-05-31", "checkDate": "2025-06-02"}, {"code": "MO", "endDate": "2025-06-30", "checkDate": "2025-07-02"}, {"code": "MO", "endDate": "2025-07-31", "checkDate": "2025-08-04"}, {"code": "MO", "endDate": "2025-08-31", "checkDate": "2025-09-02"}, {"code": "MO", "endDate": "2025-09-30", "checkDate": "2025-10-02"}, {"code": "MO", "endDate": "2025-10-31", "checkDate": "2025-11-03"}, {"code": "MO", "endDate": "2025-11-30", "checkDate": "2025-12-02"}, {"code": "MO", "endDate": "2025-12-31", "checkDate": "2026-01-02"}, {"code": "MO", "endDate": "2026-01-31", "checkDate": "2026-02-02"}, {"code": "MO", "endDate": "2026-02-28", "checkDate": "2026-03-02"}, {"code": "MO", "endDate": "2026-03-31", "checkDate": "2026-04-02"}, {"code": "MO", "endDate": "2026-04-30", "checkDate": "2026-05-04"}, {"code": "MO", "endDate": "2026-05-31", "checkDate": "2026-06-02"}, {"code": "MO", "endDate": "2026-06-30", "checkDate": "2026-07-02"}, {"code": "MO", "endDate": "2026-07-31", "checkDate": "2026-08-03"}, {"code": "MO", "endDate": "2026-08-31", "checkDate": "2026-09-02"}, {"code": "MO", "endDate": "2026-09-30", "checkDate": "2026-10-02"}, {"code": "MO", "endDate": "2026-10-31", "checkDate": "2026-11-02"}, {"code": "MO", "endDate": "2026-11-30", "checkDate": "2026-12-02"}], "cyclesTaken": 0}]');
INSERT INTO fsa.checked VALUES ('MO 2009-02-28', '60a42fab7bc262e4e04f0db31487dc8f1f3c0235987aeedfe212e4912c050093', '[{"gtn": "338", "ledgerCents": 13000, "payrollCents": 15000, "employeesDiffering": 1}, {"gtn": "335", "ledgerCents": 0, "payrollCents": 0, "employeesDiffering": 0}, {"gtn": "226", "ledgerCents": 8000, "payrollCents": 10000, "employeesDiffering": 1}, {"gtn": "227", "ledgerCents": 0, "payrollCents": 0, "employeesDiffering": 0}]');
INSERT INTO fsa.checked VALUES ('MO 2008-12-31', '66db3f787231cd16aed77f0e843364a670ced6fd5f9ac7ee53f55ad4de86ad60', '[{"gtn": "338", "ledgerCents": 15000, "payrollCents": 15000, "employeesDiffering": 0}, {"gtn": "335", "ledgerCents": 0, "payrollCents": 0, "employeesDiffering": 0}, {"gtn": "226", "ledgerCents": 10500, "payrollCents": 10500, "employeesDiffering": 0}, {"gtn": "227", "ledgerCents": 0, "payrollCents": 0, "employeesDiffering": 0}]');
INSERT INTO fsa.checked VALUES ('MO 2009-01-31', '15f84d7800907947218a0bde96a945fd06baf5ebe43f877dca85c7c2f6d3ed5d', '[{"gtn": "338", "ledgerCents": 15000, "payrollCents": 15000, "employeesDiffering": 0}, {"gtn": "335", "ledgerCents": 0, "payrollCents": 0, "employeesDiffering": 0}, {"gtn": "226", "ledgerCents": 10000, "payrollCents": 10000, "employeesDiffering": 0}, {"gtn": "227", "ledgerCents": 0, "payrollCents": 0, "employeesDiffering": 0}]');
INSERT INTO fsa.checked VALUES ('SHPS466.S2JAN09', '5dcad012d8e192fff59a47b991001b98ea0de725a3b4ab36e8da8a72d2c102cb', '{"plans": [{"gtn": "338", "fileCents": 1500, "ledgerCents": 1500}, {"gtn": "335", "fileCents": 0, "ledgerCents": 0}], "verdict": "balanced"}');
INSERT INTO fsa.checked VALUES ('FSA467.S2JAN09', '8b02f29bf87698bfa7584a22278b35375dd0520061483fa3b8d5a8428d71070d', '{"plans": [{"gtn": "226", "fileCents": 1000, "ledgerCents": 1000}, {"gtn": "227", "fileCents": 0, "ledgerCents": 0}], "verdict": "balanced"}');
INSERT INTO fsa.checked VALUES ('SHPS466.S1FEB09', '2b1c6d2a998056bae308cdf8e75dfa21118af67047b23bb7de6a4c9554b78fc1', '{"plans": [{"gtn": "338", "fileCents": 15000, "ledgerCents": 15000}, {"gtn": "335", "fileCents": 0, "ledgerCents": 0}], "verdict": "balanced"}');
INSERT INTO fsa.checked VALUES ('FSA467.S1FEB09', 'b005d843a457df84d749daa361b203be5bcc976f5e38ed31025ba5da7272ae00', '{"plans": [{"gtn": "226", "fileCents": 10000, "ledgerCents": 10000}, {"gtn": "227", "fileCents": 0, "ledgerCents": 0}], "verdict": "balanced"}');
INSERT INTO fsa.checked VALUES ('SHPS466.S2FEB09', 'a3bc36ee0ab07cc463a1414aa7190fbdf77cb9e4a40518ce2d022d8b68aca7fc', '{"plans": [{"gtn": "338", "fileCents": 0, "ledgerCents": 0}, {"gtn": "335", "fileCents": 0, "ledgerCents": 0}], "verdict": "balanced"}');
INSERT INTO fsa.checked VALUES ('FSA467.S2FEB09', '269162e58a6fdea60ffefc8a292d5931e0d8ce8e81afc5b925267ae31bfbf6d6', '{"plans": [{"gtn": "226", "fileCents": 500, "ledgerCents": 500}, {"gtn": "227", "fileCents": 0, "ledgerCents": 0}], "verdict": "balanced"}');
INSERT INTO fsa.checked VALUES ('SHPS466.S1MAR09', '57e90900cb3dedaf8a2814f494aec012be7a572dcb51f293963e59bbbe296656', '{"plans": [{"gtn": "338", "fileCents": 13000, "ledgerCents": 13000}, {"gtn": "335", "fileCents": 0, "ledgerCents": 0}], "verdict": "balanced"}');
INSERT INTO fsa.checked VALUES ('FSA467.S1MAR09', '71196182a1ada0c49ae4835f0b9103ad87f78ca95547c0a06801160fb0d57736', '{"plans": [{"gtn": "226", "fileCents": 8000, "ledgerCents": 8000}, {"gtn": "227", "fileCents": 0, "ledgerCents": 0}], "verdict": "balanced"}');
INSERT INTO fsa.chunk VALUES (2, 0, 4806, '\x8362090080aaaaaaeaff6e97931e8eccba821cd596ab81deecac00260703533330b09319a8e53607cc9a61e6f6205e241222f143650ea995902bfb17cc2df3780651ab1dec3640e75a12400b08c83836cc712eabd14f8b3248482c886da5d5e34e4558f35ef1a80a9cf4b2d634cb57afa7a9d9eabfe0be151ff53db5e921219fb2f804cf91f29bf25c695d3b579d720df5fe2a4e8980e59ea0121d770bfd1362681c857e8f37a858d769b06c4b759d4ed796cf325d4f48e84da2bf880843028b2203871c81439181478ec0a3c820204710506006');
INSERT INTO fsa.chunk VALUES (2, 1, 801, '\x0390010080aaaaaaeaffce97931c8ec40711063e9f056276b5c5107bad1d069860f80f2f8c0f3bc48eb301952d68c0a024e9adf1f2a32fe5c3215943677d14c397021a');
INSERT INTO fsa.chunk VALUES (3, 0, 150, '\x834a000080aaaaaaeaffcc723ab30030b3880008d4e47e8bb1638a0e030c0c838d31c7149294ea0c67e661a46fa765a26a46e6411da80bf5e806');
INSERT INTO fsa.chunk VALUES (4, 0, 17676, '\x8385220080aaaaaaeaffee97931c2ee6ca2caaa0a67234b705dcc1011c1cc01db6a302b802b883ab3b3838f8c1cdcf6dfc14ad1d65908333bc78d168341aade7f8d64c8a86146f7e1ea02e430da3e03ff48612dcc3d09285c623b66d4aa2f11cb1aff9f17e37aedaba5b7ee895c4400f0e3c080e98783bd88b92c9f1f2a9f01be304ef40a700a18e74b408caf8cfaf4f2d72ce335313baaccaf7596a99cff4ce7d67a14560065722ff6b9515b075c9f5779f0edd3718bb5b0217c61d46757e75ba92890815580207c5d65c61d8814f028b100fa9f0fd4119214e0a828678dacc8d0443bc5623d01fffe15b437cb9a43c20aa0871d9ee7633da9430dc6b92d8919c36475aa1322ae316fe708d0225a4262dab1a45c5352dc8508d0285c2a08810e7c41a059e909ab4ac6a1415d7b42043350a3c140645843827d62837ff6501e4d4a46555a3a8b8a60519aa5110a0302822c4c9ac4619');
INSERT INTO fsa.chunk VALUES (5, 0, 120, '\x833b000080aaaaaaeaffcc723a33032c220781665c77635c4ca3c70003c3c1c698630a4958d3209d7a58fb95ca21a6ea441f2e8bcbb10d');
INSERT INTO fsa.chunk VALUES (7, 0, 4806, '\x8362090080aaaaaaeaff6e97931e8ecca2a2a62047dbae067ab3b302981e0c4ccdc0c04e66a096db1c306b7e666ecfc48b1f8946e387ca1c522b2157f608e696793c83a8d50e761ba07d6411a000061907c530a7d5e9a7857416120fe29f54f371a7222ec39e215c054e92ac31ddf2e5eba9c56df95f08df4a8fe53d4b2d87c47a1a4c23942de518c4158a6fe7a852aee1de5fa5693d20dc436f128d700aed13e2789c84760f6954aaabd45836a5aa4ebb6bca67e9ae2b24fc26f15fc4822111111632f09811f19e850c143322aa2c6410302312020b9801');
INSERT INTO fsa.chunk VALUES (7, 1, 801, '\x0390010080aaaaaaeaff2e97931c8ec40761063e9f056276b5c5107b6d1d261860f80f2f8c0f3bc48eb301952d6840a024e9a5918f1f5d291f8c640d9df5512c5f0acc');
INSERT INTO fsa.chunk VALUES (8, 0, 150, '\x834a000080aaaaaaeaffcc723ab30030b3880008d4e47e8bb1638a0e030c0c838d31c7149294ea0c67e661a46fa765a26a46e6411da80bf5e806');
INSERT INTO fsa.chunk VALUES (9, 0, 17676, '\x8385220080aaaaaaeaffee97931c2ee6ca2caaa0a67234b705dcc1011c1cc01db6a302b802b883ab3b3838f8c1cdd2c960cdac2f34ad160be2e4c9c9c9c949ec9332abab2442c9cfe815d4a5a46114b4a1373cc11c866f59683c62dba6249a8f11fb9a1fef77f34b6b77cb0f93110d4ce02082108049b481bda8188f97afd2bf182778073a050875a4a34550c67f7e7d6a91739e7974a1b755f93e4b2df399d1b1ef2cb4083cc195ccff5a6d056c5d72fddda743f70be66e96c08509bb519d5f9d7bcb44840a2c8183727bae30ecc025814588a74cf87ea18a1017054143bc6cdd46920cf15ecd723f44bc29de60217ea52c979413241521ceed6e37b35d09c3bda6881ff1b439d20b9d5115b7f0936b142829331959d52826ae6541d01ac5095445c2908810d7c41a059e94998cac6a1413d7b2203f350abd47c2908810d7c41ae5c37f590005331959d52826ae65417e6a148680842111212e6635ca');
INSERT INTO fsa.chunk VALUES (10, 0, 120, '\x833b000080aaaaaaeaffcc723a33032c220781665c77635c4ca3c70003c3c1c698630a4958d3209d7a58fb95ca21a6ea441f2e8bcbb10d');
INSERT INTO fsa.chunk VALUES (12, 0, 4806, '\x8362090080aaaaaaeaff6e97931e8ecca2aaa62047dbae067ab3b302981c0c4ccdc0c04e66a096db1c306b7e666ecfc48b44a2d1f8a13287d44ac895fd0be696793c83a8d50e761ba07da609a0000a1907c138e7d5e9a745e934241ec43fb996e34e455c87bd40b80a9c245973bae52bd753cd6de55f08df4a8ef69e56ed90584e838684c096720ce22ac5b773d428d770efaf92d41e10eea13781463885f609713c4e42bb87742ad535ea2c5b524da7c3b5e4b30cd715127e93f82fa2c19040b064e05123f0583208a811042c1944d4082216cc');
INSERT INTO fsa.chunk VALUES (12, 1, 801, '\x0390010080aaaaaaeaffce97931c8ec40711063e9f056276b5c5107b6d1d261860f80f2f8c0f3bc48eb301952d68c0a024e9a5f1c28fae940f87640d9df5510c5f0a68');
INSERT INTO fsa.chunk VALUES (13, 0, 150, '\x834a000080aaaaaaeaffcc723ab30030b3880008d4e47e8bb1638a0e030c0c838d31c7149294ea0c67e661a46fa765a26a46e6411da80bf5e806');
INSERT INTO fsa.chunk VALUES (14, 0, 17676, '\x8385220080aaaaaaeaffee97931c2ee6ca2caa60aa7234b705dcc1011c1cc01db6a302b802b883ab3b3838f8c10dfed3c960cdac2f34ad160be2c94ae42472127ba4ccea2a8950f232fa07ea52d2300adad01b9e600ec3f72c341e6d8c2989e66d8b7dcd8ff7bbf9a16777cb0f93513530c1418410c0245ac15e54ac1e2f5fa57f314ef00e740a10ea48476b4119fff9f5a945ce79e6d685de56e5fb2cb5cc6746dbbeb31011b8c395ccff5a7d056c5d72fddda743f70be6ae96c085092fa33abf3ad79e890815580207e58e5c31ecc021c122c453267cbf5043888b82d0102fdbb69130c48735cbfd907853bc60217ea42c97941d2415215eb7bbddcc7625867b4d113faaa7cd915e188c6ab885ef5ca3a0a4cce4ccaa4631712d0b426b1427a068181211e29a58a3e04999c999558d62e25a16e4a746c1a3614844886b628df2e1bf2c40c14cceac6a1413d7b2203f350a010d4322425ccc6a9401');
INSERT INTO fsa.chunk VALUES (15, 0, 120, '\x833b000080aaaaaaeaffcc723a33032c220781665c77635c4ca3c70003c3c1c698630a4958d3209d7a58fb95ca21a6ea441f2e8bcbb10d');
INSERT INTO fsa.chunk VALUES (17, 0, 4806, '\x8362090080aaaaaaeaff6e97931e8ecca26aaa2647b5e56aa0373b2b80e9c1c0d40c0cec64066ab6cd1b9c350fcd6d3bf1239110890b95f3905a09b91206e696793c83a8d50e761ba073ad01a0000aa11f9391614eab91d3a2741a9200125aaaf9b85391d6b867985481932c6b4db37cf97a6a315bfe17e2bfb26379cf52cb21a99da2ba00c7a1f905f34c9562dbb9eb946ba4f74f59aa07847b2ed0888fd03e21246315da3d6c505ad769b06c4b759d4ed796cf325d6f48e44d92bf884f0b092c8e0d381c1be871680c');
INSERT INTO fsa.chunk VALUES (17, 1, 801, '\x0390010080aaaaaaeaffce97131f8ec41761e0f359404ec62627b9121eb5289a4dc911ec103bce064cd6608580d2a4abf8d109e5c3215943b31e857929a001');
INSERT INTO fsa.chunk VALUES (18, 0, 150, '\x834a000080aaaaaaeaffcc723ab30030b3880008d4e47e8bb1638a0e030c0c838d31c7149294ea0c67e661a46fa765a26a46e6411da80bf5e806');
INSERT INTO fsa.chunk VALUES (19, 0, 13257, '\x03e4190080aaaaaaeaffee97931c2eeec222aaaeaa7254b705dcc1011c1cc01db6a302b802b883ab3b3838f8c1cd72db84513bca2007e7e6c58f46a291687d87d44c8a861499f24073a9c378d097662841e469cdfcdc21c49812c1a401fb561eef33b3e1c8b7f2a018c82005312c9034e05811d21182d1f1f296fb8d618463082b20501661b100a1e15f5e9f56e95c26cd9bc06555bfcfdaea34d34abb6c3ec26b015779fe6bd415b0752ded771f0ff90bfa464b9085d1a789b25b9da96644240a2c8041be3d17e877e093845988bb58f83e4046880b0540433c6ce6466219e2bd5a7b538485f8976a2d2905202a429cb6bbddf46e0ae87b4d907640a7cdc856d41991d1c20b5fa340e562ce38e91aa5700b67712d1620135b389c5ccc1959b57016d7620132b185dffc490740336764d5c2595c8b0508b3163e');
INSERT INTO fsa.chunk VALUES (20, 0, 120, '\x833b000080aaaaaaeaffcc723a33032c220781665c77635c4ca3c70003c3c1c698630a4958d3209d7a58fb95ca21a6ea441f2e8bcbb10d');
INSERT INTO fsa.chunk VALUES (27, 0, 4005, '\x03d2070080aaaaaaeaff6e97931e8ecc2aaaa62047dbae067ab3b302981c0c4ccdc0c04e66a096db1cfcacf999b9fd4fbc48241a8d1f2a7348ad845c190832b787f83114c58080f69e26801e50484c8671ceabd34f8bd4e9907810ffe45a8e7b2ac23cec052655609245f5e996af5c4f35b7957f81be951ded3dadda21a19d060d09814de718c4657a69e7a850ac91de5f65a93de0b987df041a740aed0b7112abd0ee6195d2ba42956543aae8b4b9867c4b735d4302611a81b09241601a41602583c83482c80a66');
INSERT INTO fsa.chunk VALUES (27, 1, 801, '\x0390010080aaaaaaeaff2e97931c8ec420020b9fcf0231bbb5957aecb57598608069f2c2f6b043ec381b60e9022f08844972342af8d195f2e9be6aa17c5e88e44b8118');
INSERT INTO fsa.chunk VALUES (28, 0, 120, '\x833b000080aaaaaaeaffcc723ab30030b388000834e3ba1be3621a3d0618180e36c61c5348429a1aced4c348df4ecb44559d9887cbe2726c03');
INSERT INTO fsa.chunk VALUES (29, 0, 13257, '\x03e4190080aaaaaaeaffee97931c2ee6ca2caaa0a67234b705dcc1011c1cc01db6a302b802b883ab3b3838f8c1cdffdc61a7f6b1db7270c28b3f8aa228aadf8d9a97a290e23ff6806d698631d097fe50e41069c942e311db362551bf8fd8d7fc789ff5b396ee961f3a2531d081050f82032ade0af6a26472bcbc157e629ce01de81420d4918e164119fff9f5a945ce796668428755f93e4b2df39ddebeef2cb4088ce04ae4b75659015b975c7ff7e9d07dc1d8d512d8306e33aaf3add3964c44a8c012b828b6e60a430fbc125884784885ef0565843829081ae269f33a120cf16acd06ef1827c50616e26fca34a4dc20aa0871d9ee7a33da9430cc3549ec484e9b2bad5019953185dfbc468127a42a7f566b1415d7b420e81ac508f070181411e29cb84639f911039053953fab358a8a6b5a909d350a021c0645843899ad5106');
INSERT INTO fsa.chunk VALUES (30, 0, 90, '\x832c000080aaaaaaeaffcc723a33032c220781665c7763dc98468f010686c1c698630a495893209d2aacfd4ae51053f5621f578e6d');
INSERT INTO fsa.chunk VALUES (31, 0, 810, '\x8394010080aaaaaaeaff4c7639d9e1a20022a2aaeeae475bdc011c1cc0c10f0ecb55015c1dc0c1d51d1c1cf4e006ffb9fbada5de165b703d3c0cc330d0b60021002da2b95d880450fd39911257a5d1489d74fb83e19ee154f3f383a6953831a78a89a813ef44d9a1fdf69fdfdf5afa6b5e602cbf57a965611a48612d01a0018723b372d973be31016a77a99e37364e8d90e53a19d16d502d6ee414c47b47379184659bb69078c11e12ef370882e524f80da2cc63f49aed874e806e');
INSERT INTO fsa.chunk VALUES (32, 0, 4806, '\x8362090080aaaaaaeaffae97931e8eccba98821cd596ab81deecac00260703533330b09319a8e536f7a03583e606f377f12321123f54e6905a09b9327d509dfa382d0414ca910dd0319704d00102cf614cca732eab95d1428c84c481b85a5a3dee54c425ef9520558193016b4ebb7cf57a9adaadfe0bfe5de951df539b1e12eb294b48086c39bf609ea9d0f976ae1a714deafd519a32008e7b4ed0f1b7d03f2194c659e8f7049dca758d3acb9654d3e9702df996e1823968ff902181e30f86ff22f01834382408d83524460c1a03');
INSERT INTO fsa.chunk VALUES (32, 1, 801, '\x0390010080aaaaaaeaff2e97931c8e28721001399f056276b5c5107bad1d069860f80f2f8c0f3bc48eb301275bdc525036e9ad697ef4a57c18246be8ac8f22f9522006');
INSERT INTO fsa.chunk VALUES (33, 0, 150, '\x834a000080aaaaaaeaffcc723ab30030b3880008d4e47e8bb1638a0e030c0c838d31c7149294ea0c67e661a46fa765a26a46e6411da80bf5e806');
INSERT INTO fsa.chunk VALUES (34, 0, 13257, '\x03e4190080aaaaaaeaffee97931c2ee6ca22aab0c851dd1670070770700077d88e0ae002e00eaeeee0e0e00737cb6d5374d6faea3007a6eee24723d148b4e2183593a22145511e4867cbe379b055274829219ad2d079c4947226f46ec4bed5c77baf5f71945b5db41e58a1165c202029a0422cb8272cc6c7cb5df34f8c13bc033b0118e2981d6b04d3f8afaf4f333ad759e357e0b2b2efd39acd6712b72f1a1282267095e6bf465a005d5b6dbffb74286f50d76a06378c3a95c5f9d669524a442cc0123848b7e402430f7c92b018e273a6c7232060880b05f076d75fd909831f21b9804f9b07e6a1e28680211ec985070090825c32d4935c788e96a3740312a32c1bd65a9018a5588b11e2b7eeafc428a202b23046d9737078d12d45f12bf5a41825f287cc9b212e1420135df8cd9f74c6811b78959a950bf7c6b558803073e103');
INSERT INTO fsa.chunk VALUES (35, 0, 120, '\x833b000080aaaaaaeaffcc723a33032c220781665c77635c4ca3c70003c3c1c698630a4958d3209d7a58fb95ca21a6ea441f2e8bcbb10d');
INSERT INTO fsa.correction OVERRIDING SYSTEM VALUE VALUES ('f7e09a7d', 1, 'replace', '2009-02-S1', 'ended', true, '2026-12-25 17:54:10.524881+00', 'fsa (claimed name: ops)', 25000, 5, NULL);
INSERT INTO fsa.correction OVERRIDING SYSTEM VALUE VALUES ('24c85234', 2, 'reprocess', 'MO 2008-12-31', 'ended', true, '2026-12-25 17:54:16.295308+00', 'fsa (claimed name: ops)', 500, 1, NULL);
INSERT INTO fsa.cut_over VALUES ('2009-01-16', NULL, NULL, '2009-01-16', NULL, '{}');
INSERT INTO fsa.cycle OVERRIDING SYSTEM VALUE VALUES (5, '2009-01-31', 'MO', 8, true, false, '{}', '2009-02-02', false, '{}');
INSERT INTO fsa.cycle OVERRIDING SYSTEM VALUE VALUES (1, '2008-12-31', 'MO', 10, true, false, '{}', '2009-01-02', false, '{}');
INSERT INTO fsa.cycle OVERRIDING SYSTEM VALUE VALUES (3, '2009-01-20', 'XX', 4, true, true, '{}', '2009-01-22', false, '{}');
INSERT INTO fsa.cycle OVERRIDING SYSTEM VALUE VALUES (10, '2009-02-28', 'MO', 3, false, true, '{000000002}', '2009-03-02', false, '{}');
INSERT INTO fsa.digest_key VALUES ('a8f12802-01f6-48ff-88d6-e6949955189a');
INSERT INTO fsa.entry VALUES (1, '000000001', 1000, NULL, 1000, NULL, '900000001');
INSERT INTO fsa.entry VALUES (1, '000000002', 2000, NULL, 2000, NULL, '900000002');
INSERT INTO fsa.entry VALUES (1, '000000003', 3000, NULL, 3000, NULL, '900000003');
INSERT INTO fsa.entry VALUES (1, '000000004', 4000, NULL, 4000, NULL, '900000004');
INSERT INTO fsa.entry VALUES (1, '000000005', 5000, NULL, NULL, NULL, '900000005');
INSERT INTO fsa.entry VALUES (2, '000000001', 100, NULL, 100, NULL, '900000001');
INSERT INTO fsa.entry VALUES (2, '000000002', 200, NULL, 200, NULL, '900000002');
INSERT INTO fsa.entry VALUES (2, '000000003', 300, NULL, 300, NULL, '900000003');
INSERT INTO fsa.entry VALUES (2, '000000004', 400, NULL, 400, NULL, '900000004');
INSERT INTO fsa.entry VALUES (2, '000000005', 500, NULL, NULL, NULL, '900000005');
INSERT INTO fsa.entry VALUES (3, '000000001', 1100, NULL, 1100, NULL, '900000001');
INSERT INTO fsa.entry VALUES (3, '000000002', 2200, NULL, 2200, NULL, '900000002');
INSERT INTO fsa.entry VALUES (3, '000000003', 3300, NULL, 3300, NULL, '900000003');
INSERT INTO fsa.entry VALUES (3, '000000004', 4400, NULL, 4400, NULL, '900000004');
INSERT INTO fsa.entry VALUES (3, '000000005', 5500, NULL, NULL, NULL, '900000005');
INSERT INTO fsa.entry VALUES (4, '000000001', 1000, NULL, 1000, NULL, '900000001');
INSERT INTO fsa.entry VALUES (4, '000000002', 2000, NULL, 2000, NULL, '900000002');
INSERT INTO fsa.entry VALUES (4, '000000003', 3000, NULL, 3000, NULL, '900000003');
INSERT INTO fsa.entry VALUES (4, '000000004', 4000, NULL, 4000, NULL, '900000004');
INSERT INTO fsa.entry VALUES (4, '000000005', 5000, NULL, NULL, NULL, '900000005');
INSERT INTO fsa.entry VALUES (5, '000000001', 0, NULL, 500, NULL, '900000001');
INSERT INTO fsa.entry VALUES (5, '000000002', 0, NULL, 0, NULL, '900000002');
INSERT INTO fsa.entry VALUES (5, '000000003', 0, NULL, 0, NULL, '900000003');
INSERT INTO fsa.entry VALUES (5, '000000004', 0, NULL, 0, NULL, '900000004');
INSERT INTO fsa.entry VALUES (5, '000000005', 0, NULL, NULL, NULL, '900000005');
INSERT INTO fsa.entry VALUES (7, '000000001', 1000, NULL, 1000, NULL, '900000001');
INSERT INTO fsa.entry VALUES (7, '000000003', 3000, NULL, 3000, NULL, '900000003');
INSERT INTO fsa.entry VALUES (7, '000000004', 4000, NULL, 4000, NULL, '900000004');
INSERT INTO fsa.entry VALUES (7, '000000005', 5000, NULL, NULL, NULL, '900000005');
INSERT INTO fsa.entry VALUES (8, '000000001', 0, NULL, 0, NULL, '900000001');
INSERT INTO fsa.entry VALUES (8, '000000002', 2000, NULL, 2000, NULL, NULL);
INSERT INTO fsa.entry VALUES (8, '000000003', 0, NULL, 0, NULL, '900000003');
INSERT INTO fsa.entry VALUES (8, '000000004', 0, NULL, 0, NULL, '900000004');
INSERT INTO fsa.entry VALUES (8, '000000005', 0, NULL, NULL, NULL, '900000055');
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (3, 'cf795614-ce6e-4fc6-b8eb-94ed85374723', 'ppp466', 'SHPS466.S1FEB09', 7, '{"bytes": 5607, "sha256": "74866bc69374ca0e9a02932c5bda88f9e50f3000194bd3d178476675ae0139d7", "totals": {"health": {"annualCents": 600000, "activityCents": 16500}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "messages": [], "elections": {"paid": 5, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}', 'delivered', 4, 3, NULL, false, '2026-12-25 17:54:05.934302+00', NULL, NULL, 8, NULL, 1, '2009-02-S1', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (14, '8cd98854-df34-44f0-b41b-e299659e6935', 'ppp467', 'FSA467.S2MAR09', 34, '{"bytes": 13257, "sha256": "43cb5c1d56463248eba80f33e0716da002ef46b51b3156d8b907c4ae84a5aaaa", "totals": {"health": {"annualCents": 480000, "activityCents": 2000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 9, "messages": [{"code": "FSA-101", "text": "The SSN is not nine digits, or is a placeholder or the employee''s ID. Correct it, or hold the employee back.", "detail": "", "severity": "stop", "employeeIds": ["000000002"], "employeeCount": 1}], "elections": {"paid": 1, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}', 'draft', NULL, 15, NULL, false, NULL, NULL, NULL, 35, NULL, 1, '2009-03-S2', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (1, 'c36def7e-aba0-47f2-883d-f68979539a25', 'ppp466', 'SHPS466.S2JAN09', 2, '{"bytes": 5607, "sha256": "bf7e98f667a9e90edeed29c80fed96e5bbe5f419d4aa1dc156081cf72ddc2394", "totals": {"health": {"annualCents": 600000, "activityCents": 1500}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "messages": [], "elections": {"paid": 5, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}', 'delivered', 1, 1, NULL, false, '2026-12-25 17:54:01.272581+00', NULL, NULL, 3, NULL, 1, '2009-01-S2', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (2, 'c36def7e-aba0-47f2-883d-f68979539a25', 'ppp467', 'FSA467.S2JAN09', 4, '{"bytes": 17676, "sha256": "7a3d70572106ae95062a5106403ee53bd7b8cab534f8817af9688feab2fc3d6f", "totals": {"health": {"annualCents": 480000, "activityCents": 1000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 12, "messages": [], "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}', 'delivered', 2, 2, NULL, false, '2026-12-25 17:54:01.280857+00', NULL, NULL, 5, NULL, 1, '2009-01-S2', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (7, '07ffa41b-7579-4468-b8d0-9d5a7b907d86', 'ppp466', 'SHPS466.S2FEB09', 17, '{"bytes": 5607, "sha256": "2b1326d99e1bda616e361cdea3ea50c32cc3173f24e127846ce5645e4630bf76", "totals": {"health": {"annualCents": 600000, "activityCents": 0}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "messages": [], "elections": {"paid": 0, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}', 'delivered', 7, 7, NULL, false, '2026-12-25 17:54:18.515555+00', NULL, NULL, 18, NULL, 1, '2009-02-S2', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (5, '38b9ec10-c84e-4ec6-a247-77c860ca7418', 'ppp466', 'SHPS466.S1FEB09', 12, '{"bytes": 5607, "sha256": "0e86fa62923bd08de93f07f9714e87e10cdbfb128f56cb105c18807dd35abe2e", "totals": {"health": {"annualCents": 600000, "activityCents": 15000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "messages": [], "elections": {"paid": 5, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}', 'delivered', 5, 5, NULL, false, '2026-12-25 17:54:12.018555+00', NULL, NULL, 13, NULL, 2, '2009-02-S1', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (11, '6b99da6a-bf18-4f61-8606-3be009905418', 'ppp466', 'SHPS466.S1MAR09', 27, '{"bytes": 4806, "sha256": "88d10040430563b2c179b17922bdc8084b314a6ca4166ff41dee2c3a537b86ea", "totals": {"health": {"annualCents": 480000, "activityCents": 13000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 6, "messages": [], "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 4, "paidWithoutElection": 0}, "employees": 4}', 'delivered', 10, 11, NULL, false, '2026-12-25 17:54:25.71396+00', NULL, NULL, 28, NULL, 1, '2009-03-S1', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (13, '8cd98854-df34-44f0-b41b-e299659e6935', 'ppp466', 'SHPS466.S2MAR09', 32, '{"bytes": 5607, "sha256": "56b0759fdfc8c2751e061020bcb73eb72880d7957bd16c144726a63297c71afd", "totals": {"health": {"annualCents": 600000, "activityCents": 2000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "messages": [{"code": "FSA-101", "text": "The SSN is not nine digits, or is a placeholder or the employee''s ID. Correct it, or hold the employee back.", "detail": "", "severity": "stop", "employeeIds": ["000000002"], "employeeCount": 1}], "elections": {"paid": 1, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}', 'draft', NULL, 14, NULL, false, NULL, NULL, NULL, 33, NULL, 1, '2009-03-S2', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (4, 'cf795614-ce6e-4fc6-b8eb-94ed85374723', 'ppp467', 'FSA467.S1FEB09', 9, '{"bytes": 17676, "sha256": "d21c095a975fa3fe71bc5fb7f3d39cb513f5bc05cee68b20cb860cd46f30c73a", "totals": {"health": {"annualCents": 480000, "activityCents": 11000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 12, "messages": [], "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}', 'delivered', 3, 4, NULL, false, '2026-12-25 17:54:05.892294+00', NULL, NULL, 10, NULL, 1, '2009-02-S1', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (6, '38b9ec10-c84e-4ec6-a247-77c860ca7418', 'ppp467', 'FSA467.S1FEB09', 14, '{"bytes": 17676, "sha256": "9b06b2ebc7100babdda83c7e2dbf70c22e9e89a564ba7f567a7c76b91c6eb998", "totals": {"health": {"annualCents": 480000, "activityCents": 10000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 12, "messages": [], "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}', 'delivered', 6, 6, NULL, false, '2026-12-25 17:54:12.018963+00', NULL, NULL, 15, NULL, 2, '2009-02-S1', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (12, '6b99da6a-bf18-4f61-8606-3be009905418', 'ppp467', 'FSA467.S1MAR09', 29, '{"bytes": 13257, "sha256": "8ec04869b46d5ba4901c60f7aa56d301a27331d04ecebe5e414ad5e8fb7306a9", "totals": {"health": {"annualCents": 360000, "activityCents": 8000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 9, "messages": [], "elections": {"paid": 3, "annualCents": 360000, "forLaterYear": 0, "participants": 3, "fromEarlierYear": 0, "campusParticipants": 4, "paidWithoutElection": 0}, "employees": 3}', 'unconfirmed', NULL, 13, 'The drop accepted the whole upload /ftpusra1/put/car/.FSA467.S1MAR09.a12eb6f4-9a2f-4355-b367-baee1c4cc036, which then vanished before we had renamed it. UCOP may have collected it under that name: ask whether they have it and will load it. If the drop takes or hides every upload, set FSA_SFTP_PUBLISH=direct and restart the worker before you answer.', true, NULL, NULL, NULL, 30, NULL, 1, '2009-03-S1', NULL, NULL);
INSERT INTO fsa.file OVERRIDING SYSTEM VALUE VALUES (8, '07ffa41b-7579-4468-b8d0-9d5a7b907d86', 'ppp467', 'FSA467.S2FEB09', 19, '{"bytes": 13257, "sha256": "b827f5bab2115da7c7de9609f47b9bf98b6e2ec9894c0ab2489eabc95bfb688c", "totals": {"health": {"annualCents": 480000, "activityCents": 500}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 9, "messages": [], "elections": {"paid": 1, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}', 'delivered', 8, 8, NULL, false, '2026-12-25 17:54:18.585747+00', NULL, NULL, 20, NULL, 1, '2009-02-S2', NULL, NULL);
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (1, '785e0d78-393d-4d28-b59b-86bcef3c8918', '{"at": "2026-12-25T17:53:57.935Z", "key": "d301ad7e-0543-47de-a4a4-d0a1e305846f", "kind": "cut-over", "about": "the cut-over", "before": "2009-01-16", "booked": [{"code": "MO", "digest": "76ee9f5fbfce5b06", "endDate": "2008-12-31", "checkDate": "2009-01-02", "ssnDigest": "04f8/b858c234d2eb64d1", "centsByGtn": {"226": 10000, "227": 0, "335": 0, "338": 15000}}], "logins": ["fsa"], "givenBack": [], "notLoaded": []}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (2, '6c618963-969d-48f0-984d-98de27a4c9a4', '{"kind": "seal", "spec": {"to": "2009-01-31", "from": "2009-01-16", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-02-01", "location": "01"}, "files": [{"name": "SHPS466.S2JAN09", "program": "ppp466", "version": 1, "controls": {"bytes": 5607, "sha256": "bf7e98f667a9e90edeed29c80fed96e5bbe5f419d4aa1dc156081cf72ddc2394", "totals": {"health": {"annualCents": 600000, "activityCents": 1500}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "elections": {"paid": 5, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}}, {"name": "FSA467.S2JAN09", "program": "ppp467", "version": 1, "controls": {"bytes": 17676, "sha256": "7a3d70572106ae95062a5106403ee53bd7b8cab534f8817af9688feab2fc3d6f", "totals": {"health": {"annualCents": 480000, "activityCents": 1000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 12, "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}}], "cycles": [{"code": "XX", "endDate": "2009-01-20", "figures": {"cents": 2500, "employees": 5}, "isWhole": true, "heldBack": [], "paidYear": 2009, "checkDate": "2009-01-22", "indicator": "Y", "centsByGtn": {"226": 1000, "227": 0, "335": 0, "338": 1500}}], "period": "2009-01-S2", "heldBack": [], "revision": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (3, '6977cb4c-059b-4ffe-b24b-7129a5b2f48e', '{"kind": "file", "name": "SHPS466.S2JAN09", "state": "publishing", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (4, '2dce723e-1545-4e61-9399-a6558e1d59b9', '{"kind": "file", "name": "FSA467.S2JAN09", "state": "publishing", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (5, '8f6176f0-70e0-42d0-a072-7c8fee4b7ae3', '{"kind": "file", "name": "SHPS466.S2JAN09", "state": "delivered", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (6, '6928bdc0-68d0-42ab-931d-343dd0f3e672', '{"kind": "file", "name": "FSA467.S2JAN09", "state": "delivered", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (7, 'c33ef8df-6d3b-48e5-961a-e5da8d66ac94', '{"kind": "seal", "spec": {"to": "2009-02-15", "from": "2009-02-01", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-02-16", "location": "01"}, "files": [{"name": "SHPS466.S1FEB09", "program": "ppp466", "version": 1, "controls": {"bytes": 5607, "sha256": "74866bc69374ca0e9a02932c5bda88f9e50f3000194bd3d178476675ae0139d7", "totals": {"health": {"annualCents": 600000, "activityCents": 16500}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "elections": {"paid": 5, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}}, {"name": "FSA467.S1FEB09", "program": "ppp467", "version": 1, "controls": {"bytes": 17676, "sha256": "d21c095a975fa3fe71bc5fb7f3d39cb513f5bc05cee68b20cb860cd46f30c73a", "totals": {"health": {"annualCents": 480000, "activityCents": 11000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 12, "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}}], "cycles": [{"code": "MO", "endDate": "2009-01-31", "figures": {"cents": 27500, "employees": 5}, "isWhole": true, "heldBack": [], "paidYear": 2009, "checkDate": "2009-02-02", "indicator": "Y", "centsByGtn": {"226": 11000, "227": 0, "335": 0, "338": 16500}}], "period": "2009-02-S1", "heldBack": [], "revision": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (8, '1fa86bed-91d3-4c3f-8380-696fd1a4d5b0', '{"kind": "file", "name": "FSA467.S1FEB09", "state": "publishing", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (9, '21174a4e-3e09-4313-8301-289e61b6b18a', '{"kind": "file", "name": "SHPS466.S1FEB09", "state": "publishing", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (10, '7bfa73e2-e6eb-465d-8ce4-5c020c1b0583', '{"kind": "file", "name": "FSA467.S1FEB09", "state": "delivered", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (11, 'd6a7e0e4-e08b-4df5-a118-c5dc765d78aa', '{"kind": "file", "name": "SHPS466.S1FEB09", "state": "delivered", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (12, 'ac720016-e2f2-447e-8a9e-d69fe601da9f', '{"at": "2026-12-25T17:54:10.594Z", "key": "74bb4c7a-70ee-4b40-a9a8-9338e976d246", "kind": "replace", "about": "2009-02-S1", "logins": ["fsa"], "period": "2009-02-S1", "runDate": "2009-02-17", "revision": 1, "correction": {"at": "2026-12-25T17:54:10.524Z", "id": "f7e09a7d", "kind": "replace", "cents": 25000, "cycles": [{"code": "MO", "year": null, "endDate": "2009-01-31", "payrollDigest": null}], "subject": "2009-02-S1", "requestedBy": "fsa (claimed name: ops)", "employeeCount": 5}}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (20, 'cb9170b2-17e4-4692-b37e-7908e02646a0', '{"kind": "file", "name": "SHPS466.S2FEB09", "state": "publishing", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (21, 'f3d52b30-40a5-4b17-ad1e-9d2c0a86e5d2', '{"kind": "file", "name": "SHPS466.S2FEB09", "state": "delivered", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (23, '4fceb1af-d9ed-415a-bf70-8fef318d2abd', '{"kind": "file", "name": "FSA467.S2FEB09", "state": "delivered", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (13, '60d46a4a-76ab-4f11-b040-c26b936bc874', '{"kind": "seal", "spec": {"to": "2009-02-15", "from": "2009-02-01", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-02-17", "location": "01"}, "files": [{"name": "SHPS466.S1FEB09", "program": "ppp466", "version": 2, "controls": {"bytes": 5607, "sha256": "0e86fa62923bd08de93f07f9714e87e10cdbfb128f56cb105c18807dd35abe2e", "totals": {"health": {"annualCents": 600000, "activityCents": 15000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "elections": {"paid": 5, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}}, {"name": "FSA467.S1FEB09", "program": "ppp467", "version": 2, "controls": {"bytes": 17676, "sha256": "9b06b2ebc7100babdda83c7e2dbf70c22e9e89a564ba7f567a7c76b91c6eb998", "totals": {"health": {"annualCents": 480000, "activityCents": 10000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 12, "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}}], "cycles": [{"code": "MO", "endDate": "2009-01-31", "figures": {"cents": 25000, "employees": 5}, "isWhole": true, "heldBack": [], "paidYear": 2009, "checkDate": "2009-02-02", "indicator": "Y", "centsByGtn": {"226": 10000, "227": 0, "335": 0, "338": 15000}}], "period": "2009-02-S1", "heldBack": [], "revision": 2}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (14, '80065697-76f5-464a-8bb6-38e70c31a495', '{"kind": "file", "name": "SHPS466.S1FEB09", "state": "publishing", "version": 2}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (15, 'f4f053cc-d034-4cec-9fd3-6bece7d9b3fd', '{"kind": "file", "name": "FSA467.S1FEB09", "state": "publishing", "version": 2}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (16, 'a636ad3b-336e-405f-9acf-c9f91874e024', '{"kind": "file", "name": "SHPS466.S1FEB09", "state": "delivered", "version": 2}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (17, '9779adf0-3c0a-44cf-8bdc-3797acbba130', '{"kind": "file", "name": "FSA467.S1FEB09", "state": "delivered", "version": 2}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (18, 'd60972f5-178b-4841-9df5-8207f5569cb5', '{"at": "2026-12-25T17:54:16.336Z", "key": "afd1ec32-76d4-45c1-8c59-6f205e4cc2ef", "kind": "adjust", "about": "MO 2008-12-31", "cycle": {"code": "MO", "endDate": "2008-12-31"}, "logins": ["fsa"], "correction": {"at": "2026-12-25T17:54:16.295Z", "id": "24c85234", "kind": "reprocess", "cents": 500, "cycles": [{"code": "MO", "year": null, "endDate": "2008-12-31", "payrollDigest": null}], "subject": "MO 2008-12-31", "requestedBy": "fsa (claimed name: ops)", "employeeCount": 1}}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (19, '875d9296-2092-4381-a514-d0b6325cc2af', '{"kind": "seal", "spec": {"to": "2009-02-28", "from": "2009-02-16", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-03-01", "location": "01"}, "files": [{"name": "SHPS466.S2FEB09", "program": "ppp466", "version": 1, "controls": {"bytes": 5607, "sha256": "2b1326d99e1bda616e361cdea3ea50c32cc3173f24e127846ce5645e4630bf76", "totals": {"health": {"annualCents": 600000, "activityCents": 0}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 7, "elections": {"paid": 0, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 5}}, {"name": "FSA467.S2FEB09", "program": "ppp467", "version": 1, "controls": {"bytes": 13257, "sha256": "b827f5bab2115da7c7de9609f47b9bf98b6e2ec9894c0ab2489eabc95bfb688c", "totals": {"health": {"annualCents": 480000, "activityCents": 500}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 9, "elections": {"paid": 1, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "employees": 4}}], "cycles": [{"code": "MO", "endDate": "2008-12-31", "figures": {"cents": 25500, "employees": 5}, "isWhole": false, "heldBack": [], "paidYear": 2009, "checkDate": "2009-01-02", "indicator": "Y", "centsByGtn": {"226": 500, "227": 0, "335": 0, "338": 0}}], "period": "2009-02-S2", "heldBack": [], "revision": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (22, 'fed1ac14-725a-4519-83e5-4457665f4bed', '{"kind": "file", "name": "FSA467.S2FEB09", "state": "publishing", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (24, 'fea988b2-09be-46d3-9ff3-6c9e8bbed0f2', '{"kind": "seal", "spec": {"to": "2009-03-15", "from": "2009-03-01", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-03-16", "location": "01"}, "files": [{"name": "SHPS466.S1MAR09", "program": "ppp466", "version": 1, "controls": {"bytes": 4806, "sha256": "88d10040430563b2c179b17922bdc8084b314a6ca4166ff41dee2c3a537b86ea", "totals": {"health": {"annualCents": 480000, "activityCents": 13000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 6, "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 4, "paidWithoutElection": 0}, "employees": 4}}, {"name": "FSA467.S1MAR09", "program": "ppp467", "version": 1, "controls": {"bytes": 13257, "sha256": "8ec04869b46d5ba4901c60f7aa56d301a27331d04ecebe5e414ad5e8fb7306a9", "totals": {"health": {"annualCents": 360000, "activityCents": 8000}, "dependentCare": {"annualCents": 0, "activityCents": 0}}, "records": 9, "elections": {"paid": 3, "annualCents": 360000, "forLaterYear": 0, "participants": 3, "fromEarlierYear": 0, "campusParticipants": 4, "paidWithoutElection": 0}, "employees": 3}}], "cycles": [{"code": "MO", "endDate": "2009-02-28", "figures": {"cents": 25000, "employees": 5}, "isWhole": false, "heldBack": ["000000002"], "paidYear": 2009, "checkDate": "2009-03-02", "indicator": "N", "centsByGtn": {"226": 8000, "227": 0, "335": 0, "338": 13000}}], "period": "2009-03-S1", "heldBack": ["000000002"], "revision": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (25, '91ca4792-59e3-496d-ab8f-8cd4388b2427', '{"kind": "file", "name": "FSA467.S1MAR09", "state": "publishing", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (26, 'd0000e00-8ecd-43f6-9f7f-83dec118154e', '{"kind": "file", "name": "SHPS466.S1MAR09", "state": "publishing", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (27, '9e0c70cc-727c-4c35-991c-e63f90642da2', '{"kind": "file", "name": "SHPS466.S1MAR09", "state": "delivered", "version": 1}');
INSERT INTO fsa.journal OVERRIDING SYSTEM VALUE VALUES (28, 'a6333208-e07c-4bd3-af90-16cc56784791', '{"kind": "file", "name": "FSA467.S1MAR09", "state": "unconfirmed", "version": 1}');
INSERT INTO fsa.last_ssn VALUES ('000000001', '900000001', NULL);
INSERT INTO fsa.last_ssn VALUES ('000000002', '900000002', NULL);
INSERT INTO fsa.last_ssn VALUES ('000000003', '900000003', NULL);
INSERT INTO fsa.last_ssn VALUES ('000000004', '900000004', NULL);
INSERT INTO fsa.last_ssn VALUES ('000000005', '900000055', '900000005');
INSERT INTO fsa.left_owed VALUES (10, '000000002', 2000, 0, 2000, 0);
INSERT INTO fsa.message_batch OVERRIDING SYSTEM VALUE VALUES (3, 32, 'FSA-101', '', '{000000002}');
INSERT INTO fsa.message_batch OVERRIDING SYSTEM VALUE VALUES (4, 34, 'FSA-101', '', '{000000002}');
INSERT INTO fsa.owed VALUES (10, '000000002', 2000, 0, 2000, 0);
INSERT INTO fsa.proof VALUES ('d301ad7e-0543-47de-a4a4-d0a1e305846f', '2026-12-25 17:53:57.880827+00', 'fsa', 'cutOver', '{"before": "2009-01-16"}', '2d0fd09a91dd', NULL);
INSERT INTO fsa.proof VALUES ('74bb4c7a-70ee-4b40-a9a8-9338e976d246', '2026-12-25 17:54:10.20026+00', 'fsa', 'replace', '{"period": "2009-02-S1", "runDate": "2009-02-17", "replaceRevision": 1}', '53459fa44809', NULL);
INSERT INTO fsa.proof VALUES ('afd1ec32-76d4-45c1-8c59-6f205e4cc2ef', '2026-12-25 17:54:16.208245+00', 'fsa', 'reprocess', '{"cycleCode": "MO", "cycleEndDate": "2008-12-31"}', '05619c649143', NULL);
INSERT INTO fsa.proof VALUES ('4ae7613d-6d9e-4920-b667-d3bb328c0552', '2026-12-25 17:54:25.011791+00', 'fsa', 'holdBack', '{"period": "2009-03-S1", "release": [], "holdBack": ["000000002"]}', 'a7764f774fd2', NULL);
INSERT INTO fsa.replacement VALUES ('2009-02-S1', 1, '2009-02-17', NULL, false, NULL);
INSERT INTO fsa.run VALUES ('fsa-a1-2009-01-S2', '2009-01-S2', '2026-12-25 17:54:00.525798+00', NULL, NULL, NULL);
INSERT INTO fsa.run VALUES ('fsa-a1-2009-02-S1', '2009-02-S1', '2026-12-25 17:54:04.510991+00', NULL, NULL, NULL);
INSERT INTO fsa.run VALUES ('fsa-a1-2009-02-S2', '2009-02-S2', '2026-12-25 17:54:17.836878+00', NULL, NULL, NULL);
INSERT INTO fsa.run VALUES ('fsa-a1-2009-03-S1', '2009-03-S1', '2026-12-25 17:54:22.264273+00', NULL, NULL, NULL);
INSERT INTO fsa.run VALUES ('fsa-a1-2009-03-S2', '2009-03-S2', '2026-12-25 17:54:29.193914+00', 'FSA-101 The SSN is not nine digits, or is a placeholder or the employee''s ID. Correct it, or hold the employee back. Employees: 000000002.
FSA-101 The SSN is not nine digits, or is a placeholder or the employee''s ID. Correct it, or hold the employee back. Employees: 000000002.', NULL, NULL);
INSERT INTO fsa.schema_version VALUES (0, NULL, NULL, NULL);
INSERT INTO fsa.schema_version VALUES (1, 'payroll', '7507e8a52b393fc55b15147e6708f6ce', '2026-12-25 17:53:51.314+00');
INSERT INTO fsa.schema_version VALUES (2, 'ledger', '3682adf1ac7acee8d3b642becd73c01a', '2026-12-25 17:53:51.349+00');
INSERT INTO fsa.schema_version VALUES (3, 'files', '31cd666d9ea812ee08922676c09e0500', '2026-12-25 17:53:51.373+00');
INSERT INTO fsa.schema_version VALUES (4, 'review', '73179b42ea7395951a5e30b198675479', '2026-12-25 17:53:51.386+00');
INSERT INTO fsa.schema_version VALUES (5, 'accounts', '629ac503d0f8f37bb56733656191dcf9', '2026-12-25 17:53:51.402+00');
INSERT INTO fsa.schema_version VALUES (6, 'journal', '25e86e75abfb3d82098856aa8cafe5ac', '2026-12-25 17:53:51.415+00');
INSERT INTO fsa.schema_version VALUES (7, 'outbox', '1483ba8f918e6914e1912f8d9b5aaf97', '2026-12-25 17:53:51.417+00');
INSERT INTO fsa.schema_version VALUES (8, 'balances', '4b1963aeca4b1ec533954d8c27c9e939', '2026-12-25 17:53:51.423+00');
INSERT INTO fsa.schema_version VALUES (9, 'go-live', 'c0e512fbdc988ff640b7aa37ea2ce326', '2026-12-25 17:53:51.425+00');
INSERT INTO fsa.schema_version VALUES (10, 'restores', 'f5483988b20512825ccd7951c6f7fee3', '2026-12-25 17:53:51.43+00');
INSERT INTO fsa.schema_version VALUES (11, 'roles', '3e831827405cd59bb915622a29532f7b', '2026-12-25 17:53:51.435+00');
INSERT INTO fsa.schema_version VALUES (12, 'requests', 'c7c2f0cb92f1ce6ae7d77972511b2cc7', '2026-12-25 17:53:51.443+00');
INSERT INTO fsa.schema_version VALUES (13, 'trust', '161a69b45fe68dd3e5ade0c2a15ec1ce', '2026-12-25 17:53:51.446+00');
INSERT INTO fsa.schema_version VALUES (14, 'account-checks', '309a6904535b7ca48261fbfb090367a6', '2026-12-25 17:53:51.45+00');
INSERT INTO fsa.schema_version VALUES (15, 'vendors', 'ce4f4c2861ba467107f83cad3931c9e4', '2026-12-25 17:53:51.454+00');
INSERT INTO fsa.schema_version VALUES (16, 'signatures', '9ac8d6e84f4e1437d313b6b03ed3a972', '2026-12-25 17:53:51.464+00');
INSERT INTO fsa.schema_version VALUES (17, 'corrections', '6c95861fa1457f4f2e1c4c06005215b8', '2026-12-25 17:53:51.489+00');
INSERT INTO fsa.schema_version VALUES (18, 'sealed-amounts', '09087c9c75fcda97f0e80eccb7f9db12', '2026-12-25 17:53:51.496+00');
INSERT INTO fsa.schema_version VALUES (19, 'statements', '80ca53d9bbc7549e532b71de799beade', '2026-12-25 17:53:51.507+00');
INSERT INTO fsa.schema_version VALUES (20, 'changed-ssns', '5c1772ed7478d1b5b7ae0881170c0672', '2026-12-25 17:53:51.513+00');
INSERT INTO fsa.signing VALUES (1);
INSERT INTO fsa.snapshot VALUES ('b6c09f9f-fa82-4f1d-bcc5-4499711c46cc', 'live', NULL, 1, NULL, '2026-12-25 17:53:57.884486+00', '2026-12-25 17:53:57.884486+00', NULL, NULL, NULL, false);
INSERT INTO fsa.snapshot VALUES ('07ffa41b-7579-4468-b8d0-9d5a7b907d86', 'live', '2009-02-S2', 1, 'fsa-a1-2009-02-S2', '2026-12-25 17:54:17.887202+00', '2026-12-25 17:54:18.229241+00', '{"spec": {"to": "2009-02-28", "from": "2009-02-16", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-03-01", "location": "01"}, "asked": {"holdBack": []}, "heldBy": "", "tieOut": {"news": {"accounts": 0, "grossCents": 0, "employeeIds": [], "employeeCount": 0}, "year": null, "verdict": "no-balances", "accepted": 0, "accounts": 0, "differing": 0}, "vendors": ["ppp466", "ppp467"], "findings": [], "heldBack": [], "messages": [], "cyclesLeft": [], "recordTypes": "except-65", "isReplacement": false, "missingCycles": []}', 16, NULL, false);
INSERT INTO fsa.snapshot VALUES ('c36def7e-aba0-47f2-883d-f68979539a25', 'live', '2009-01-S2', 1, 'fsa-a1-2009-01-S2', '2026-12-25 17:54:00.574543+00', '2026-12-25 17:54:00.971795+00', '{"spec": {"to": "2009-01-31", "from": "2009-01-16", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-02-01", "location": "01"}, "asked": {"holdBack": []}, "heldBy": "", "tieOut": {"news": {"accounts": 0, "grossCents": 0, "employeeIds": [], "employeeCount": 0}, "year": null, "verdict": "no-balances", "accepted": 0, "accounts": 0, "differing": 0}, "vendors": ["ppp466", "ppp467"], "findings": [], "heldBack": [], "messages": [], "cyclesLeft": [], "recordTypes": "except-65", "isReplacement": false, "missingCycles": []}', 1, NULL, false);
INSERT INTO fsa.snapshot VALUES ('cf795614-ce6e-4fc6-b8eb-94ed85374723', 'void', '2009-02-S1', 1, 'fsa-a1-2009-02-S1', '2026-12-25 17:54:04.57182+00', '2026-12-25 17:54:05.442468+00', '{"spec": {"to": "2009-02-15", "from": "2009-02-01", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-02-16", "location": "01"}, "asked": {"holdBack": []}, "heldBy": "", "tieOut": {"news": {"accounts": 0, "grossCents": 0, "employeeIds": [], "employeeCount": 0}, "year": null, "verdict": "no-balances", "accepted": 0, "accounts": 0, "differing": 0}, "vendors": ["ppp466", "ppp467"], "findings": [], "heldBack": [], "messages": [], "cyclesLeft": [], "recordTypes": "except-65", "isReplacement": false, "missingCycles": []}', 6, NULL, false);
INSERT INTO fsa.snapshot VALUES ('38b9ec10-c84e-4ec6-a247-77c860ca7418', 'live', '2009-02-S1', 2, 'fsa-a1-2009-02-S1', '2026-12-25 17:54:10.882431+00', '2026-12-25 17:54:11.635106+00', '{"spec": {"to": "2009-02-15", "from": "2009-02-01", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-02-17", "location": "01"}, "asked": {"holdBack": []}, "heldBy": "", "tieOut": {"news": {"accounts": 0, "grossCents": 0, "employeeIds": [], "employeeCount": 0}, "year": null, "verdict": "no-balances", "accepted": 0, "accounts": 0, "differing": 0}, "vendors": ["ppp466", "ppp467"], "findings": [], "heldBack": [], "messages": [], "cyclesLeft": [], "recordTypes": "except-65", "isReplacement": true, "missingCycles": []}', 11, NULL, false);
INSERT INTO fsa.snapshot VALUES ('6b99da6a-bf18-4f61-8606-3be009905418', 'live', '2009-03-S1', 1, 'fsa-a1-2009-03-S1', '2026-12-25 17:54:25.162821+00', '2026-12-25 17:54:25.463828+00', '{"spec": {"to": "2009-03-15", "from": "2009-03-01", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-03-16", "location": "01"}, "asked": {"holdBack": ["000000002"]}, "heldBy": "ops", "tieOut": {"news": {"accounts": 0, "grossCents": 0, "employeeIds": [], "employeeCount": 0}, "year": null, "verdict": "no-balances", "accepted": 0, "accounts": 0, "differing": 0}, "vendors": ["ppp466", "ppp467"], "findings": [], "heldBack": ["000000002"], "messages": [{"code": "FSA-209", "text": "The employee was held back. What is owed is an item, until a run of the same plan year sends it.", "detail": "", "severity": "warning", "employeeIds": ["000000002"], "employeeCount": 1}], "cyclesLeft": [], "recordTypes": "except-65", "isReplacement": false, "missingCycles": []}', 26, NULL, false);
INSERT INTO fsa.snapshot VALUES ('8cd98854-df34-44f0-b41b-e299659e6935', 'draft', '2009-03-S2', 1, 'fsa-a1-2009-03-S2', '2026-12-25 17:54:29.269488+00', NULL, '{"spec": {"to": "2009-03-31", "from": "2009-03-16", "year": 2009, "framing": {"encoding": "ascii", "lineEnding": "lf"}, "runDate": "2009-04-01", "location": "01"}, "asked": {"holdBack": []}, "facts": {"year": 2009, "taken": [{"now": {"cents": 25000, "employees": 5}, "code": "MO", "sent": {"cents": 25000, "employees": 5}, "endDate": "2009-02-28", "standing": "held-back", "beginDate": null, "checkDate": "2009-03-02"}], "period": "2009-03-S2", "tieOut": {"news": {"accounts": 0, "grossCents": 0, "employeeIds": [], "employeeCount": 0}, "year": null, "verdict": "no-balances", "accepted": 0, "accounts": 0, "differing": 0}, "history": {"files": [{"year": 2009, "period": "2009-01-S2", "program": "ppp466", "elections": {"paid": 5, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "estimated": false, "annualCents": 600000}, {"year": 2009, "period": "2009-01-S2", "program": "ppp467", "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "estimated": false, "annualCents": 480000}, {"year": 2009, "period": "2009-02-S1", "program": "ppp466", "elections": {"paid": 5, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "estimated": false, "annualCents": 600000}, {"year": 2009, "period": "2009-02-S1", "program": "ppp467", "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "estimated": false, "annualCents": 480000}, {"year": 2009, "period": "2009-02-S2", "program": "ppp466", "elections": {"paid": 0, "annualCents": 600000, "forLaterYear": 0, "participants": 5, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "estimated": false, "annualCents": 600000}, {"year": 2009, "period": "2009-02-S2", "program": "ppp467", "elections": {"paid": 1, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 5, "paidWithoutElection": 0}, "estimated": false, "annualCents": 480000}, {"year": 2009, "period": "2009-03-S1", "program": "ppp466", "elections": {"paid": 4, "annualCents": 480000, "forLaterYear": 0, "participants": 4, "fromEarlierYear": 0, "campusParticipants": 4, "paidWithoutElection": 0}, "estimated": false, "annualCents": 480000}, {"year": 2009, "period": "2009-03-S1", "program": "ppp467", "elections": {"paid": 3, "annualCents": 360000, "forLaterYear": 0, "participants": 3, "fromEarlierYear": 0, "campusParticipants": 4, "paidWithoutElection": 0}, "estimated": false, "annualCents": 360000}], "cycles": [{"code": "MO", "sent": {"cents": 25500, "employees": 5}, "endDate": "2008-12-31", "beginDate": null, "checkDate": "2009-01-02"}, {"code": "XX", "sent": {"cents": 2500, "employees": 5}, "endDate": "2009-01-20", "beginDate": null, "checkDate": "2009-01-22"}, {"code": "MO", "sent": {"cents": 25000, "employees": 5}, "endDate": "2009-01-31", "beginDate": null, "checkDate": "2009-02-02"}, {"code": "MO", "sent": {"cents": 25000, "employees": 5}, "endDate": "2009-02-28", "beginDate": null, "checkDate": "2009-03-02"}], "cutOver": "2009-01-16", "handOver": {"table": null, "oursFrom": "2009-01-16", "paidBefore": "2009-01-16"}, "location": "01", "periodsRun": ["2009-01-S2", "2009-02-S1", "2009-02-S1", "2009-02-S2", "2009-03-S1"], "knownMissing": [], "periodsWaiting": [], "newestDelivered": "2009-03-S1"}, "location": "01", "missedAt": null, "replacing": false, "workflowId": "fsa-a1-2009-03-S2", "changedSsns": 1, "unaccounted": [], "carriesMoney": true, "withChangedSsn": ["000000005"], "lastYearsRefund": {"cents": 0, "employees": 0}}, "heldBy": "", "tieOut": {"news": {"accounts": 0, "grossCents": 0, "employeeIds": [], "employeeCount": 0}, "year": null, "verdict": "no-balances", "accepted": 0, "accounts": 0, "differing": 0}, "vendors": ["ppp466", "ppp467"], "heldBack": [], "messages": [], "cyclesLeft": [], "recordTypes": "except-65", "isReplacement": false}', 31, NULL, false);
INSERT INTO fsa.ssn_changed VALUES ('000000005');
INSERT INTO fsa.stated VALUES (1, '000000002', NULL, 4200);
INSERT INTO fsa.stated VALUES (1, '000000004', NULL, 8400);
INSERT INTO fsa.stated VALUES (1, '000000001', NULL, 2600);
INSERT INTO fsa.stated VALUES (1, '000000003', NULL, 6300);
INSERT INTO fsa.statement OVERRIDING SYSTEM VALUE VALUES (1, 'ppp467', 'health', 2009, '2009-02-S2', '2009-03-01', false, true, '573e7f70a4ff8b44a73bab0dc1a807bcb39fa0b2603f806f3bab37454a31c6de', '2026-12-25 17:54:19.649+00', '2026-12-25 17:54:19.649241+00', '{}');
INSERT INTO fsa.uptime OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-25 17:53:53.663918+00', '2026-12-25 17:54:23.753892+00', 'worker');
INSERT INTO pps.pppben VALUES ('000000001', NULL, NULL, 'KN', 'D1', 'VI', 'TX', 'C');
INSERT INTO pps.pppben VALUES ('000000002', NULL, NULL, 'KN', 'D1', 'VI', 'TX', 'C');
INSERT INTO pps.pppben VALUES ('000000003', NULL, NULL, 'KN', 'D1', 'VI', 'TX', 'C');
INSERT INTO pps.pppben VALUES ('000000004', NULL, NULL, 'KN', 'D1', 'VI', 'TX', 'C');
INSERT INTO pps.pppben VALUES ('000000005', NULL, NULL, 'KN', 'D1', 'VI', 'TX', 'C');
INSERT INTO pps.pppbrs VALUES ('000000001', '226', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000002', '226', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000003', '226', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000004', '226', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000005', '226', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000001', '338', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000002', '338', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000003', '338', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000004', '338', '2008-12-01');
INSERT INTO pps.pppbrs VALUES ('000000005', '338', '2008-12-01');
INSERT INTO pps.pppccr VALUES ('01');
INSERT INTO pps.pppdbl VALUES ('000000001', '226', 'U', 1200.00);
INSERT INTO pps.pppdbl VALUES ('000000002', '226', 'U', 1200.00);
INSERT INTO pps.pppdbl VALUES ('000000003', '226', 'U', 1200.00);
INSERT INTO pps.pppdbl VALUES ('000000004', '226', 'U', 1200.00);
INSERT INTO pps.pppdbl VALUES ('000000001', '338', 'U', 1200.00);
INSERT INTO pps.pppdbl VALUES ('000000002', '338', 'U', 1200.00);
INSERT INTO pps.pppdbl VALUES ('000000003', '338', 'U', 1200.00);
INSERT INTO pps.pppdbl VALUES ('000000004', '338', 'U', 1200.00);
INSERT INTO pps.pppdbl VALUES ('000000005', '338', 'U', 1200.00);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000001', '70', '338', 10.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000001', '70', '226', 10.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000002', '70', '338', 20.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000002', '70', '226', 20.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000003', '70', '338', 30.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000003', '70', '226', 30.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000004', '70', '338', 40.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000004', '70', '226', 40.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-01-31', 'MO', '000000005', '70', '338', 50.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000001', '70', '338', 10.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000001', '70', '226', 10.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000002', '70', '338', 20.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000002', '70', '226', 20.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000003', '70', '338', 30.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000003', '70', '226', 30.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000004', '70', '338', 40.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000004', '70', '226', 40.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000005', '70', '338', 50.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2008-12-31', 'MO', '000000001', '70', '226', 5.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000001', '70', '338', 10.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000001', '70', '226', 10.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000002', '70', '338', 20.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000002', '70', '226', 20.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000003', '70', '338', 30.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000003', '70', '226', 30.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000004', '70', '338', 40.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000004', '70', '226', 40.00, NULL, NULL);
INSERT INTO pps.pppdrc VALUES ('2009-02-28', 'MO', '000000005', '70', '338', 50.00, NULL, NULL);
INSERT INTO pps.ppphme VALUES ('000100', NULL);
INSERT INTO pps.ppppay VALUES ('000000001', '900000001', '1 Example Way', NULL, 'Berkeley', 'CA', '94704', NULL);
INSERT INTO pps.ppppay VALUES ('000000003', '900000003', '1 Example Way', NULL, 'Berkeley', 'CA', '94704', NULL);
INSERT INTO pps.ppppay VALUES ('000000004', '900000004', '1 Example Way', NULL, 'Berkeley', 'CA', '94704', NULL);
INSERT INTO pps.ppppay VALUES ('000000002', '', '1 Example Way', NULL, 'Berkeley', 'CA', '94704', NULL);
INSERT INTO pps.ppppay VALUES ('000000005', '900000055', '1 Example Way', NULL, 'Berkeley', 'CA', '94704', NULL);
INSERT INTO pps.pppper VALUES ('000000001', 'Ada', NULL, 'Plain', '1960-02-11', '2001-03-01', 'F', '000100');
INSERT INTO pps.pppper VALUES ('000000002', 'Ada', NULL, 'Plain', '1960-02-11', '2001-03-01', 'F', '000100');
INSERT INTO pps.pppper VALUES ('000000003', 'Ada', NULL, 'Plain', '1960-02-11', '2001-03-01', 'F', '000100');
INSERT INTO pps.pppper VALUES ('000000004', 'Ada', NULL, 'Plain', '1960-02-11', '2001-03-01', 'F', '000100');
INSERT INTO pps.pppper VALUES ('000000005', 'Ada', NULL, 'Plain', '1960-02-11', '2001-03-01', 'F', '000100');
INSERT INTO pps.ppppir VALUES ('2009-01-31', 'MO', '2009-02-02', NULL);
INSERT INTO pps.ppppir VALUES ('2008-12-31', 'MO', '2009-01-02', NULL);
INSERT INTO pps.ppppir VALUES ('2009-02-28', 'MO', '2009-03-02', NULL);
INSERT INTO pps.pppshp VALUES ('2009-01-20', 'XX', '2009-01-22', '0001-01-01', 'Y');
INSERT INTO pps.pppshp VALUES ('2009-01-31', 'MO', '2009-02-02', '0001-01-01', 'Y');
INSERT INTO pps.pppshp VALUES ('2008-12-31', 'MO', '2009-01-02', '0001-01-01', 'Y');
INSERT INTO pps.pppshp VALUES ('2009-02-28', 'MO', '2009-03-02', '0001-01-01', 'N');
SELECT pg_catalog.setval('fsa.audit_id_seq', 25, true);
SELECT pg_catalog.setval('fsa.blob_id_seq', 35, true);
SELECT pg_catalog.setval('fsa.booking_id_seq', 8, true);
SELECT pg_catalog.setval('fsa.correction_part_id_seq', 2, true);
SELECT pg_catalog.setval('fsa.correction_serial_seq', 2, true);
SELECT pg_catalog.setval('fsa.cycle_id_seq', 11, true);
SELECT pg_catalog.setval('fsa.file_id_seq', 14, true);
SELECT pg_catalog.setval('fsa.gap_id_seq', 1, false);
SELECT pg_catalog.setval('fsa.journal_serial_seq', 28, true);
SELECT pg_catalog.setval('fsa.message_batch_id_seq', 4, true);
SELECT pg_catalog.setval('fsa.proposal_id_seq', 1, false);
SELECT pg_catalog.setval('fsa.statement_id_seq', 1, true);
SELECT pg_catalog.setval('fsa.ticket', 15, true);
SELECT pg_catalog.setval('fsa.unfinished_id_seq', 4, true);
SELECT pg_catalog.setval('fsa.upload_id_seq', 10, true);
SELECT pg_catalog.setval('fsa.uptime_id_seq', 1, true);
ALTER TABLE ONLY fsa.alert
    ADD CONSTRAINT alert_pkey PRIMARY KEY (key);
ALTER TABLE ONLY fsa.audit
    ADD CONSTRAINT audit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.audit
    ADD CONSTRAINT audit_request_key_key UNIQUE (request_key);
ALTER TABLE ONLY fsa.blob
    ADD CONSTRAINT blob_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.booking
    ADD CONSTRAINT booking_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.checked
    ADD CONSTRAINT checked_pkey PRIMARY KEY (subject);
ALTER TABLE ONLY fsa.chunk
    ADD CONSTRAINT chunk_pkey PRIMARY KEY (blob_id, number);
ALTER TABLE ONLY fsa.correction_part
    ADD CONSTRAINT correction_part_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.correction
    ADD CONSTRAINT correction_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.cycle
    ADD CONSTRAINT cycle_end_date_code_key UNIQUE (end_date, code);
ALTER TABLE ONLY fsa.cycle
    ADD CONSTRAINT cycle_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.file
    ADD CONSTRAINT file_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.file
    ADD CONSTRAINT file_snapshot_id_program_key UNIQUE (snapshot_id, program);
ALTER TABLE ONLY fsa.hold_back
    ADD CONSTRAINT hold_back_pkey PRIMARY KEY (period, employee_id);
ALTER TABLE ONLY fsa.hold
    ADD CONSTRAINT hold_pkey PRIMARY KEY (period, ticket);
ALTER TABLE ONLY fsa.journal
    ADD CONSTRAINT journal_mark_key UNIQUE (mark);
ALTER TABLE ONLY fsa.journal
    ADD CONSTRAINT journal_pkey PRIMARY KEY (serial);
ALTER TABLE ONLY fsa.message_batch
    ADD CONSTRAINT message_batch_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.proof
    ADD CONSTRAINT proof_pkey PRIMARY KEY (request_id);
ALTER TABLE ONLY fsa.proposal
    ADD CONSTRAINT proposal_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.proposal
    ADD CONSTRAINT proposal_request_ticket_key UNIQUE (request, ticket);
ALTER TABLE ONLY fsa.replacement
    ADD CONSTRAINT replacement_pkey PRIMARY KEY (period, replaces);
ALTER TABLE ONLY fsa.role
    ADD CONSTRAINT role_name_key UNIQUE (name);
ALTER TABLE ONLY fsa.role
    ADD CONSTRAINT role_pkey PRIMARY KEY (duty);
ALTER TABLE ONLY fsa.run
    ADD CONSTRAINT run_pkey PRIMARY KEY (period, workflow_id);
ALTER TABLE ONLY fsa.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY fsa.snapshot
    ADD CONSTRAINT snapshot_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.ssn_changed
    ADD CONSTRAINT ssn_changed_pkey PRIMARY KEY (employee_id);
ALTER TABLE ONLY fsa.statement
    ADD CONSTRAINT statement_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.unfinished
    ADD CONSTRAINT unfinished_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.upload
    ADD CONSTRAINT upload_pkey PRIMARY KEY (id);
ALTER TABLE ONLY fsa.uptime
    ADD CONSTRAINT uptime_pkey PRIMARY KEY (id);
ALTER TABLE ONLY pps.pppben
    ADD CONSTRAINT pppben_pkey PRIMARY KEY (employee_id);
ALTER TABLE ONLY pps.pppbrs
    ADD CONSTRAINT pppbrs_pkey PRIMARY KEY (employee_id, benrate_gtn);
ALTER TABLE ONLY pps.pppdbl
    ADD CONSTRAINT pppdbl_pkey PRIMARY KEY (employee_id, gtn_number, gtn_ind);
ALTER TABLE ONLY pps.pppfad
    ADD CONSTRAINT pppfad_pkey PRIMARY KEY (employee_id);
ALTER TABLE ONLY pps.ppphme
    ADD CONSTRAINT ppphme_pkey PRIMARY KEY (dept_code);
ALTER TABLE ONLY pps.ppppay
    ADD CONSTRAINT ppppay_pkey PRIMARY KEY (employee_id);
ALTER TABLE ONLY pps.ppppcm
    ADD CONSTRAINT ppppcm_pkey PRIMARY KEY (employee_id);
ALTER TABLE ONLY pps.pppper
    ADD CONSTRAINT pppper_pkey PRIMARY KEY (employee_id);
ALTER TABLE ONLY pps.ppppir
    ADD CONSTRAINT ppppir_pkey PRIMARY KEY (pay_cycle_end_date, pay_cycle_code);
ALTER TABLE ONLY pps.pppshp
    ADD CONSTRAINT pppshp_pkey PRIMARY KEY (shp_cycle_end_date, shp_cycle_code);
CREATE INDEX account_check_by_snapshot ON fsa.account_check USING btree (snapshot_id);
CREATE INDEX booking_by_snapshot ON fsa.booking USING btree (snapshot_id);
CREATE UNIQUE INDEX campus_one_row ON fsa.campus USING btree ((true));
CREATE INDEX correction_amount_by_part ON fsa.correction_amount USING btree (part_id);
CREATE UNIQUE INDEX cut_over_one_row ON fsa.cut_over USING btree ((true));
CREATE INDEX entry_by_booking ON fsa.entry USING btree (booking_id);
CREATE INDEX gap_by_snapshot ON fsa.gap USING btree (snapshot_id);
CREATE INDEX left_owed_by_cycle ON fsa.left_owed USING btree (cycle_id);
CREATE INDEX message_batch_by_blob ON fsa.message_batch USING btree (blob_id);
CREATE UNIQUE INDEX one_claim ON fsa.unfinished USING btree (subject) WHERE claims;
CREATE UNIQUE INDEX one_live_revision ON fsa.snapshot USING btree (period) WHERE (state = 'live'::text);
CREATE INDEX rejected_by_file ON fsa.rejected USING btree (file_id);
CREATE UNIQUE INDEX signing_one_row ON fsa.signing USING btree ((true));
CREATE INDEX stated_by_statement ON fsa.stated USING btree (statement_id);
CREATE UNIQUE INDEX pppccr_one_row ON pps.pppccr USING btree ((true));
CREATE INDEX pppdrc_by_cycle ON pps.pppdrc USING btree (pay_cycle_end_date, pay_cycle_code);
CREATE OR REPLACE VIEW fsa.ledger AS
 SELECT s.period,
    s.revision,
    c.code AS cycle_code,
    c.end_date AS cycle_end_date,
    e.employee_id,
    amount.gtn,
    (sum(amount.cents))::bigint AS cents,
    b.year,
    s.settles
   FROM ((((fsa.snapshot s
     JOIN fsa.booking b ON ((b.snapshot_id = s.id)))
     JOIN fsa.cycle c ON ((c.id = b.cycle_id)))
     JOIN fsa.entry e ON ((e.booking_id = b.id)))
     CROSS JOIN LATERAL ( VALUES ('338'::text,e.cents_338), ('335'::text,e.cents_335), ('226'::text,e.cents_226), ('227'::text,e.cents_227)) amount(gtn, cents))
  WHERE ((s.state = 'live'::text) AND (amount.cents IS NOT NULL))
  GROUP BY s.id, b.id, c.id, e.employee_id, amount.gtn
 HAVING ((count(*) = 1) OR (sum(amount.cents) <> (0)::numeric));
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON fsa.audit FOR EACH STATEMENT EXECUTE FUNCTION fsa.refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OF booking_id, employee_id, cents_338, cents_335, cents_226, cents_227 OR TRUNCATE ON fsa.entry FOR EACH STATEMENT EXECUTE FUNCTION fsa.refuse_sealed();
CREATE TRIGGER filled_ssns AFTER UPDATE ON fsa.entry REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION fsa.note_other_ssns();
CREATE TRIGGER former_ssns AFTER DELETE ON fsa.last_ssn REFERENCING OLD TABLE AS former FOR EACH STATEMENT EXECUTE FUNCTION fsa.note_former_ssns();
CREATE TRIGGER has_booking AFTER INSERT ON fsa.entry REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION fsa.check_entries();
CREATE TRIGGER is_kept BEFORE DELETE ON fsa.snapshot FOR EACH ROW WHEN ((old.state <> 'draft'::text)) EXECUTE FUNCTION fsa.refuse_sealed();
CREATE TRIGGER new_ssns AFTER INSERT ON fsa.entry REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION fsa.note_other_ssns();
CREATE TRIGGER note_state AFTER UPDATE OF state ON fsa.file FOR EACH ROW WHEN (((old.state <> 'draft'::text) AND (old.state <> new.state))) EXECUTE FUNCTION fsa.note_file_state();
CREATE TRIGGER only_drafts AFTER DELETE ON fsa.entry REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION fsa.check_entries();
CREATE TRIGGER own_entry BEFORE INSERT ON fsa.audit FOR EACH ROW EXECUTE FUNCTION fsa.check_own_entry();
CREATE TRIGGER same_ssn BEFORE UPDATE OF ssn ON fsa.entry FOR EACH ROW WHEN ((old.ssn <> new.ssn)) EXECUTE FUNCTION fsa.refuse_sealed();
CREATE TRIGGER stays_sealed BEFORE DELETE OR UPDATE ON fsa.booking FOR EACH ROW EXECUTE FUNCTION fsa.check_booking();
CREATE TRIGGER stays_sealed BEFORE UPDATE OF state ON fsa.snapshot FOR EACH ROW WHEN (((old.state <> 'draft'::text) AND (new.state = 'draft'::text))) EXECUTE FUNCTION fsa.refuse_sealed();
CREATE TRIGGER note_delete AFTER DELETE ON pps.pppdrc REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION fsa.note_deductions();
CREATE TRIGGER note_indicator AFTER INSERT OR UPDATE ON pps.pppshp FOR EACH ROW EXECUTE FUNCTION fsa.note_indicator();
CREATE TRIGGER note_insert AFTER INSERT ON pps.pppdrc REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION fsa.note_deductions();
CREATE TRIGGER note_update_from AFTER UPDATE ON pps.pppdrc REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION fsa.note_deductions();
CREATE TRIGGER note_update_to AFTER UPDATE ON pps.pppdrc REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION fsa.note_deductions();
ALTER TABLE ONLY fsa.account_check
    ADD CONSTRAINT account_check_snapshot_id_fkey FOREIGN KEY (snapshot_id) REFERENCES fsa.snapshot(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.blob
    ADD CONSTRAINT blob_snapshot_id_fkey FOREIGN KEY (snapshot_id) REFERENCES fsa.snapshot(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.booking
    ADD CONSTRAINT booking_cycle_id_fkey FOREIGN KEY (cycle_id) REFERENCES fsa.cycle(id);
ALTER TABLE ONLY fsa.booking
    ADD CONSTRAINT booking_snapshot_id_fkey FOREIGN KEY (snapshot_id) REFERENCES fsa.snapshot(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.chunk
    ADD CONSTRAINT chunk_blob_id_fkey FOREIGN KEY (blob_id) REFERENCES fsa.blob(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.correction_amount
    ADD CONSTRAINT correction_amount_part_id_fkey FOREIGN KEY (part_id) REFERENCES fsa.correction_part(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.correction_part
    ADD CONSTRAINT correction_part_correction_id_fkey FOREIGN KEY (correction_id) REFERENCES fsa.correction(id);
ALTER TABLE ONLY fsa.correction_part
    ADD CONSTRAINT correction_part_cycle_id_fkey FOREIGN KEY (cycle_id) REFERENCES fsa.cycle(id);
ALTER TABLE ONLY fsa.correction
    ADD CONSTRAINT correction_snapshot_id_fkey FOREIGN KEY (snapshot_id) REFERENCES fsa.snapshot(id);
ALTER TABLE ONLY fsa.file
    ADD CONSTRAINT file_blob_id_fkey FOREIGN KEY (blob_id) REFERENCES fsa.blob(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.file
    ADD CONSTRAINT file_elections_blob_fkey FOREIGN KEY (elections_blob) REFERENCES fsa.blob(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.file
    ADD CONSTRAINT file_snapshot_id_fkey FOREIGN KEY (snapshot_id) REFERENCES fsa.snapshot(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.gap
    ADD CONSTRAINT gap_snapshot_id_fkey FOREIGN KEY (snapshot_id) REFERENCES fsa.snapshot(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.left_owed
    ADD CONSTRAINT left_owed_cycle_id_fkey FOREIGN KEY (cycle_id) REFERENCES fsa.cycle(id);
ALTER TABLE ONLY fsa.message_batch
    ADD CONSTRAINT message_batch_blob_id_fkey FOREIGN KEY (blob_id) REFERENCES fsa.blob(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.owed
    ADD CONSTRAINT owed_cycle_id_fkey FOREIGN KEY (cycle_id) REFERENCES fsa.cycle(id) ON DELETE CASCADE;
ALTER TABLE ONLY fsa.rejected
    ADD CONSTRAINT rejected_file_id_fkey FOREIGN KEY (file_id) REFERENCES fsa.file(id);
ALTER TABLE ONLY fsa.upload
    ADD CONSTRAINT upload_file_id_fkey FOREIGN KEY (file_id) REFERENCES fsa.file(id);
REVOKE ALL ON FUNCTION fsa.forget_replaced_statements(of_file text) FROM PUBLIC;
REVOKE ALL ON FUNCTION fsa.keep_statement(given jsonb, employee_ids text[], ssns text[], amounts bigint[]) FROM PUBLIC;
