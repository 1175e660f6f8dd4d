-- The current schema, for reading. test/database/schema-file.test.ts writes it from the migrations.

create table account_check (
  snapshot_id uuid not null,
  year integer not null,
  employee_id text collate "C" not null,
  plan text not null,
  kind text not null,
  FOREIGN KEY (snapshot_id) REFERENCES snapshot(id) ON DELETE CASCADE
);

CREATE INDEX account_check_by_snapshot ON fsa.account_check USING btree (snapshot_id);

create table alert (
  key text not null,
  claimed_at timestamp with time zone not null default now(),
  sent_at timestamp with time zone,
  PRIMARY KEY (key)
);

create table audit (
  id bigint not null generated always as identity,
  at timestamp with time zone not null default now(),
  requested_by text not null,
  action text not null,
  subject text not null,
  reason text not null,
  accepted boolean not null,
  outcome text not null,
  period text,
  request_key text,
  plan jsonb,
  logins text[] default ARRAY[(SESSION_USER)::text],
  facts jsonb default '{}'::jsonb,
  PRIMARY KEY (id),
  UNIQUE (request_key)
);

create table blob (
  id bigint not null generated always as identity,
  snapshot_id uuid,
  chunks integer,
  PRIMARY KEY (id),
  FOREIGN KEY (snapshot_id) REFERENCES snapshot(id) ON DELETE CASCADE
);

create table booking (
  id integer not null generated always as identity,
  snapshot_id uuid not null,
  cycle_id integer not null,
  cycle_version bigint not null,
  check_date date not null,
  indicator character(1),
  totals jsonb,
  held_back text[] not null default '{}'::text[],
  figures jsonb,
  year integer not null,
  paid_year integer not null,
  vendors_left text[] not null default '{}'::text[],
  is_whole boolean not null default false,
  FOREIGN KEY (cycle_id) REFERENCES cycle(id),
  CHECK ((indicator = ANY (ARRAY['N'::bpchar, 'Y'::bpchar]))),
  PRIMARY KEY (id),
  FOREIGN KEY (snapshot_id) REFERENCES snapshot(id) ON DELETE CASCADE
);

CREATE INDEX booking_by_snapshot ON fsa.booking USING btree (snapshot_id);

create table campus (
  campus_id text not null,
  since timestamp with time zone not null default now()
);

CREATE UNIQUE INDEX campus_one_row ON fsa.campus USING btree ((true));

create table checked (
  subject text not null,
  digest text not null,
  result jsonb not null,
  PRIMARY KEY (subject)
);

create table chunk (
  blob_id bigint not null,
  number integer not null,
  plain_size integer not null,
  brotli bytea not null,
  FOREIGN KEY (blob_id) REFERENCES blob(id) ON DELETE CASCADE,
  PRIMARY KEY (blob_id, number)
);

create table correction (
  id text collate "C" not null default "left"((gen_random_uuid())::text, 8),
  serial bigint not null generated always as identity,
  kind text not null,
  subject text collate "C" not null,
  state text not null default 'pending'::text,
  is_partly_sent boolean not null default false,
  at timestamp with time zone not null default now(),
  requested_by text not null,
  cents bigint,
  employees integer,
  snapshot_id uuid,
  CHECK ((kind = ANY (ARRAY['reprocess'::text, 'void'::text, 'take-back'::text, 'replace'::text, 'give-back'::text]))),
  PRIMARY KEY (id),
  FOREIGN KEY (snapshot_id) REFERENCES snapshot(id),
  CHECK ((state = ANY (ARRAY['decided'::text, 'pending'::text, 'ended'::text, 'withdrawn'::text, 'lost'::text])))
);

create table correction_amount (
  part_id integer not null,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint,
  FOREIGN KEY (part_id) REFERENCES correction_part(id) ON DELETE CASCADE
);

CREATE INDEX correction_amount_by_part ON fsa.correction_amount USING btree (part_id);

create table correction_part (
  id integer not null generated always as identity,
  correction_id text collate "C" not null,
  cycle_id integer not null,
  year integer,
  bound_to text,
  payroll_digest text,
  CHECK ((bound_to = ANY (ARRAY['amounts'::text, 'payroll'::text]))),
  FOREIGN KEY (correction_id) REFERENCES correction(id),
  FOREIGN KEY (cycle_id) REFERENCES cycle(id),
  PRIMARY KEY (id)
);

create table cut_over (
  paid_before date,
  table_from date,
  table_through date,
  ours_from date,
  table_guess date,
  doubted text[] not null default '{}'::text[]
);

CREATE UNIQUE INDEX cut_over_one_row ON fsa.cut_over USING btree ((true));

create table cycle (
  id integer not null generated always as identity,
  end_date date not null,
  code text collate "C" not null,
  version bigint not null default 0,
  was_processed boolean not null default false,
  payroll_changed boolean not null default false,
  held_back text[] not null default '{}'::text[],
  check_date date,
  from_other_location boolean not null default false,
  vendors_left text[] not null default '{}'::text[],
  UNIQUE (end_date, code),
  PRIMARY KEY (id)
);

create table digest_key (
  key uuid not null
);

create table entry (
  booking_id integer not null,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint,
  ssn text collate "C"
);

CREATE INDEX entry_by_booking ON fsa.entry USING btree (booking_id);

create table file (
  id integer not null generated always as identity,
  snapshot_id uuid,
  program text not null,
  name text not null,
  blob_id bigint not null,
  controls jsonb not null,
  state text not null default 'draft'::text,
  upload_id bigint,
  ticket bigint not null default nextval('ticket'::regclass),
  problem text,
  needs_operator boolean not null default false,
  delivered_at timestamp with time zone,
  confirmed_by text,
  withdrawn_from text,
  elections_blob bigint,
  purged_at timestamp with time zone,
  version integer not null,
  subject text collate "C" not null,
  for_date date,
  confirmed_logins text[],
  FOREIGN KEY (blob_id) REFERENCES blob(id) ON DELETE CASCADE,
  FOREIGN KEY (elections_blob) REFERENCES blob(id) ON DELETE CASCADE,
  PRIMARY KEY (id),
  FOREIGN KEY (snapshot_id) REFERENCES snapshot(id) ON DELETE CASCADE,
  UNIQUE (snapshot_id, program),
  CHECK ((state = ANY (ARRAY['draft'::text, 'pending'::text, 'publishing'::text, 'delivered'::text, 'unconfirmed'::text, 'conflict'::text, 'withdrawn'::text])))
);

create table gap (
  id bigint not null generated always as identity,
  snapshot_id uuid not null,
  kind text not null,
  year integer not null,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint,
  CHECK ((kind = ANY (ARRAY['accepted'::text, 'reported'::text, 'balance'::text, 'statement'::text]))),
  FOREIGN KEY (snapshot_id) REFERENCES snapshot(id) ON DELETE CASCADE
);

CREATE INDEX gap_by_snapshot ON fsa.gap USING btree (snapshot_id);

create table hold (
  period text collate "C" not null,
  ticket text not null,
  workflow_id text not null,
  shown_at timestamp with time zone not null default now(),
  approved_at timestamp with time zone,
  approved_by text,
  reason text,
  digest text,
  asked jsonb,
  approved_logins text[],
  PRIMARY KEY (period, ticket)
);

create table hold_back (
  period text collate "C" not null,
  employee_id text collate "C" not null,
  released boolean not null,
  requested_by text not null,
  PRIMARY KEY (period, employee_id)
);

create table journal (
  serial bigint not null generated always as identity,
  mark text not null default gen_random_uuid(),
  event jsonb not null,
  UNIQUE (mark),
  PRIMARY KEY (serial)
);

create table last_ssn (
  employee_id text collate "C" not null,
  ssn text collate "C" not null,
  sealed_with text collate "C"
);

create table left_owed (
  cycle_id integer not null,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint,
  FOREIGN KEY (cycle_id) REFERENCES cycle(id)
);

CREATE INDEX left_owed_by_cycle ON fsa.left_owed USING btree (cycle_id);

create table message_batch (
  id bigint not null generated always as identity,
  blob_id bigint not null,
  code text not null,
  detail text not null,
  employee_ids text[] not null,
  FOREIGN KEY (blob_id) REFERENCES blob(id) ON DELETE CASCADE,
  PRIMARY KEY (id)
);

CREATE INDEX message_batch_by_blob ON fsa.message_batch USING btree (blob_id);

create table owed (
  cycle_id integer not null,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint,
  FOREIGN KEY (cycle_id) REFERENCES cycle(id) ON DELETE CASCADE
);

create table pps.pppben (
  employee_id text collate "C" not null,
  health_fsa_term_date date,
  depcare_term_date date,
  health_plan text,
  dental_plan text,
  vision_plan text,
  unit_code text,
  rep_code text,
  PRIMARY KEY (employee_id)
);

create table pps.pppbrs (
  employee_id text collate "C" not null,
  benrate_gtn text collate "C" not null,
  ded_eff_date date,
  PRIMARY KEY (employee_id, benrate_gtn)
);

create table pps.pppccr (
  location_code text
);

CREATE UNIQUE INDEX pppccr_one_row ON pps.pppccr USING btree ((true));

create table pps.pppdbl (
  employee_id text collate "C" not null,
  gtn_number text collate "C" not null,
  gtn_ind text collate "C" not null,
  gtn_amt numeric(13,2),
  PRIMARY KEY (employee_id, gtn_number, gtn_ind)
);

create table pps.pppdrc (
  pay_cycle_end_date date not null,
  pay_cycle_code text collate "C" not null,
  employee_id text collate "C" not null,
  record_type text collate "C",
  gtn_number text collate "C" not null,
  gtn_amt numeric(13,2) not null,
  ded_source_code text collate "C",
  trans_type text collate "C"
);

CREATE INDEX pppdrc_by_cycle ON pps.pppdrc USING btree (pay_cycle_end_date, pay_cycle_code);

create table pps.pppfad (
  employee_id text collate "C" not null,
  country_code text,
  postal_code text,
  PRIMARY KEY (employee_id)
);

create table pps.ppphme (
  dept_code text collate "C" not null,
  location_ind text,
  PRIMARY KEY (dept_code)
);

create table pps.ppppay (
  employee_id text collate "C" not null,
  ssn text collate "C",
  address_line1 text,
  address_line2 text,
  address_city text,
  address_state text,
  address_zip text,
  foreign_address_ind text,
  PRIMARY KEY (employee_id)
);

create table pps.ppppcm (
  employee_id text collate "C" not null,
  pri_pay_sched text,
  PRIMARY KEY (employee_id)
);

create table pps.pppper (
  employee_id text collate "C" not null,
  first_name text,
  middle_name text,
  last_name text,
  birth_date date,
  hire_date date,
  sex_code text,
  home_dept text collate "C",
  PRIMARY KEY (employee_id)
);

create table pps.ppppir (
  pay_cycle_end_date date not null,
  pay_cycle_code text collate "C" not null,
  pay_cycle_chk_date date not null,
  pay_cycle_beg_date date,
  PRIMARY KEY (pay_cycle_end_date, pay_cycle_code)
);

create table pps.pppshp (
  shp_cycle_end_date date not null,
  shp_cycle_code text collate "C" not null,
  shp_cycle_chk_date date not null,
  shp_cycle_beg_date date not null,
  shp_file_indicator character(1) not null default 'N'::bpchar,
  PRIMARY KEY (shp_cycle_end_date, shp_cycle_code),
  CHECK ((shp_file_indicator = ANY (ARRAY['N'::bpchar, 'Y'::bpchar])))
);

create table proof (
  request_id text not null,
  at timestamp with time zone not null default now(),
  login text default SESSION_USER,
  request text,
  ask jsonb,
  ticket text,
  enclosure bytea,
  PRIMARY KEY (request_id)
);

create table proposal (
  id integer not null generated always as identity,
  request text not null,
  ticket text not null,
  ask jsonb not null,
  requested_by text not null,
  logins text[] not null,
  at timestamp with time zone not null default now(),
  PRIMARY KEY (id),
  UNIQUE (request, ticket)
);

create table rejected (
  file_id integer not null,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint,
  ssn text collate "C",
  correction_id text collate "C",
  cycle_id integer,
  FOREIGN KEY (file_id) REFERENCES file(id)
);

CREATE INDEX rejected_by_file ON fsa.rejected USING btree (file_id);

create table replacement (
  period text collate "C" not null,
  replaces integer not null,
  run_date date,
  only_program text,
  add_cycles boolean not null default false,
  year integer,
  PRIMARY KEY (period, replaces)
);

create table role (
  duty text not null,
  name text not null,
  CHECK ((duty = ANY (ARRAY['worker'::text, 'analysts'::text]))),
  UNIQUE (name),
  PRIMARY KEY (duty)
);

create table run (
  workflow_id text not null,
  period text collate "C" not null,
  started_at timestamp with time zone not null default now(),
  stopped_by text,
  review_ticket text,
  missed_at timestamp with time zone,
  PRIMARY KEY (period, workflow_id)
);

create table schema_version (
  version bigint not null,
  name text,
  md5 text,
  run_at timestamp with time zone,
  PRIMARY KEY (version)
);

create table signing (
  signatures integer not null,
  CHECK ((signatures = ANY (ARRAY[1, 2])))
);

CREATE UNIQUE INDEX signing_one_row ON fsa.signing USING btree ((true));

create table snapshot (
  id uuid not null default gen_random_uuid(),
  state text not null default 'draft'::text,
  period text collate "C",
  revision integer not null default 1,
  workflow_id text,
  taken_at timestamp with time zone not null default now(),
  sealed_at timestamp with time zone,
  details jsonb,
  participants_blob bigint,
  settles text,
  by_table boolean not null default false,
  PRIMARY KEY (id),
  CHECK ((state = ANY (ARRAY['draft'::text, 'live'::text, 'void'::text])))
);

CREATE UNIQUE INDEX one_live_revision ON fsa.snapshot USING btree (period) WHERE (state = 'live'::text);

create table ssn_changed (
  employee_id text collate "C" not null,
  PRIMARY KEY (employee_id)
);

create table stated (
  statement_id integer not null,
  employee_id text collate "C" not null,
  ssn text collate "C",
  cents bigint not null
);

CREATE INDEX stated_by_statement ON fsa.stated USING btree (statement_id);

create table statement (
  id integer not null generated always as identity,
  program text not null,
  plan text not null,
  year integer not null,
  through text collate "C" not null,
  through_day date not null,
  by_ssn boolean not null,
  is_compared boolean not null,
  sha256 text not null,
  first_seen timestamp with time zone not null,
  compared_at timestamp with time zone not null default now(),
  spent_gaps bigint[] not null default '{}'::bigint[],
  PRIMARY KEY (id)
);

create table unfinished (
  id bigint not null generated always as identity,
  request text not null,
  subject text collate "C" not null,
  ask jsonb not null,
  plan jsonb,
  requester jsonb not null,
  claims boolean not null,
  wakes text,
  decided_at timestamp with time zone not null default now(),
  problem text,
  PRIMARY KEY (id)
);

CREATE UNIQUE INDEX one_claim ON fsa.unfinished USING btree (subject) WHERE claims;

create table upload (
  id bigint not null generated always as identity,
  file_id integer not null,
  workflow_id text not null,
  path text not null,
  abandoned_at timestamp with time zone,
  FOREIGN KEY (file_id) REFERENCES file(id),
  PRIMARY KEY (id)
);

create table uptime (
  id bigint not null generated always as identity,
  since timestamp with time zone not null,
  until timestamp with time zone not null,
  seen_by text not null,
  PRIMARY KEY (id),
  CHECK ((seen_by = ANY (ARRAY['worker'::text, 'schedule'::text])))
);

create view ledger as
 SELECT s.period,
    s.revision,
    c.code AS cycle_code,
    c.end_date AS cycle_end_date,
    e.employee_id,
    amount.gtn,
    sum(amount.cents)::bigint AS cents,
    b.year,
    s.settles
   FROM snapshot s
     JOIN booking b ON b.snapshot_id = s.id
     JOIN cycle c ON c.id = b.cycle_id
     JOIN entry e ON e.booking_id = b.id
     CROSS JOIN LATERAL ( VALUES ('338'::text,e.cents_338), ('335'::text,e.cents_335), ('226'::text,e.cents_226), ('227'::text,e.cents_227)) amount(gtn, cents)
  WHERE s.state = 'live'::text AND amount.cents IS NOT NULL
  GROUP BY s.id, b.id, c.id, e.employee_id, amount.gtn
 HAVING count(*) = 1 OR sum(amount.cents) <> 0::numeric;

create view pps.pppvzben_ben as
 SELECT employee_id,
    health_fsa_term_date,
    depcare_term_date,
    health_plan,
    dental_plan,
    vision_plan,
    unit_code,
    rep_code
   FROM pps.pppben;

create view pps.pppvzbrs_brs as
 SELECT employee_id,
    benrate_gtn,
    ded_eff_date
   FROM pps.pppbrs;

create view pps.pppvzccr_ccr as
 SELECT location_code
   FROM pps.pppccr;

create view pps.pppvzdbl_dbl as
 SELECT employee_id,
    gtn_number,
    gtn_ind,
    gtn_amt
   FROM pps.pppdbl;

create view pps.pppvzdrc_drc as
 SELECT pay_cycle_end_date,
    pay_cycle_code,
    employee_id,
    record_type,
    gtn_number,
    gtn_amt,
    ded_source_code,
    trans_type
   FROM pps.pppdrc;

create view pps.pppvzfad_fad as
 SELECT employee_id,
    country_code,
    postal_code
   FROM pps.pppfad;

create view pps.pppvzhme_hme as
 SELECT dept_code,
    location_ind
   FROM pps.ppphme;

create view pps.pppvzpay_pay as
 SELECT employee_id,
    ssn,
    address_line1,
    address_line2,
    address_city,
    address_state,
    address_zip,
    foreign_address_ind
   FROM pps.ppppay;

create view pps.pppvzpcm_pcm as
 SELECT employee_id,
    pri_pay_sched
   FROM pps.ppppcm;

create view pps.pppvzper_per as
 SELECT employee_id,
    first_name,
    middle_name,
    last_name,
    birth_date,
    hire_date,
    sex_code,
    home_dept
   FROM pps.pppper;

create view pps.pppvzpir_pir as
 SELECT pay_cycle_end_date,
    pay_cycle_code,
    pay_cycle_chk_date,
    pay_cycle_beg_date
   FROM pps.ppppir;

create view pps.pppvzshp_shp as
 SELECT shp_cycle_end_date,
    shp_cycle_code,
    shp_cycle_chk_date,
    shp_cycle_beg_date,
    shp_file_indicator
   FROM pps.pppshp;

CREATE OR REPLACE FUNCTION fsa.check_booking()
 RETURNS trigger
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  if exists (select from fsa.snapshot where id = old.snapshot_id and state <> 'draft') and (
    tg_op = 'DELETE' or (new.id, new.cycle_id, new.year) <> (old.id, old.cycle_id, old.year)
    or exists (select from fsa.snapshot where id = new.snapshot_id and state = 'draft')
  ) then
    raise insufficient_privilege using message = 'sealed amounts are append-only';
  end if;
  return coalesce(new, old);
end $function$;

CREATE OR REPLACE FUNCTION fsa.check_entries()
 RETURNS trigger
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
end $function$;

CREATE OR REPLACE FUNCTION fsa.check_own_entry()
 RETURNS trigger
 LANGUAGE plpgsql
 SET search_path TO 'pg_catalog', 'pg_temp'
AS $function$
begin
  if not has_table_privilege('fsa.journal', 'insert') and (
    new.action not in ('run', 'export', 'preview', 'enrollment', 'reveal', 'statement')
    or new.logins is distinct from array[session_user::text]
    or new.request_key is not null or new.plan is not null
  ) then
    raise insufficient_privilege using message = 'permission denied for this entry in fsa.audit';
  end if;
  return new;
end $function$;

CREATE OR REPLACE FUNCTION fsa.end_corrections(cycle_ids integer[])
 RETURNS void
 LANGUAGE sql
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION fsa.forget_replaced_statements(of_file text)
 RETURNS void
 LANGUAGE sql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
  with current as (
    select id, row_number() over (partition by program, plan, year, is_compared order by through_day desc, id desc) as place
    from fsa.statement
    where sha256 <> of_file or compared_at = now()
       or not exists (select from fsa.statement where sha256 = of_file and compared_at = now())
  ), forgotten as (
    delete from fsa.statement where id not in (select id from current where place <= 2) returning id
  )
  delete from fsa.stated where statement_id in (table forgotten)
$function$;

CREATE OR REPLACE FUNCTION fsa.keep_statement(given jsonb, employee_ids text[], ssns text[], amounts bigint[])
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
end $function$;

CREATE OR REPLACE FUNCTION fsa.note_deductions()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  update fsa.cycle set version = version + 1, payroll_changed = true
  where (end_date, code) in (select distinct pay_cycle_end_date, pay_cycle_code from changed);
  return null;
end $function$;

CREATE OR REPLACE FUNCTION fsa.note_file_state()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  insert into fsa.journal (event)
  values (jsonb_build_object('kind', 'file', 'name', new.name, 'version', new.version, 'state', new.state));
  return null;
end $function$;

CREATE OR REPLACE FUNCTION fsa.note_former_ssns()
 RETURNS trigger
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  insert into fsa.ssn_changed select employee_id from former on conflict do nothing;
  return null;
end $function$;

CREATE OR REPLACE FUNCTION fsa.note_indicator()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
end $function$;

CREATE OR REPLACE FUNCTION fsa.note_other_ssns()
 RETURNS trigger
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  -- A plan that was made for a few rows would not do for a run's.
  execute 'insert into fsa.ssn_changed
           select distinct employee_id from changed e left join fsa.last_ssn last using (employee_id)
           where e.ssn is not null and e.ssn is distinct from last.ssn on conflict do nothing';
  return null;
end $function$;

CREATE OR REPLACE FUNCTION fsa.refuse_change()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  raise insufficient_privilege using message = 'fsa.audit is append-only';
end $function$;

CREATE OR REPLACE FUNCTION fsa.refuse_sealed()
 RETURNS trigger
 LANGUAGE plpgsql
AS $function$
begin
  raise insufficient_privilege using message = 'sealed amounts are append-only';
end $function$;

CREATE OR REPLACE FUNCTION fsa.seal_event(sealed snapshot)
 RETURNS jsonb
 LANGUAGE sql
 STABLE
AS $function$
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
$function$;

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON fsa.audit FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER append_only BEFORE UPDATE OF booking_id, employee_id, cents_338, cents_335, cents_226, cents_227 OR TRUNCATE ON fsa.entry FOR EACH STATEMENT EXECUTE FUNCTION refuse_sealed();

CREATE TRIGGER filled_ssns AFTER UPDATE ON fsa.entry REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION note_other_ssns();

CREATE TRIGGER former_ssns AFTER DELETE ON fsa.last_ssn REFERENCING OLD TABLE AS former FOR EACH STATEMENT EXECUTE FUNCTION note_former_ssns();

CREATE TRIGGER has_booking AFTER INSERT ON fsa.entry REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION check_entries();

CREATE TRIGGER is_kept BEFORE DELETE ON fsa.snapshot FOR EACH ROW WHEN ((old.state <> 'draft'::text)) EXECUTE FUNCTION refuse_sealed();

CREATE TRIGGER new_ssns AFTER INSERT ON fsa.entry REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION note_other_ssns();

CREATE TRIGGER note_delete AFTER DELETE ON pps.pppdrc REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION note_deductions();

CREATE TRIGGER note_indicator AFTER INSERT OR UPDATE ON pps.pppshp FOR EACH ROW EXECUTE FUNCTION note_indicator();

CREATE TRIGGER note_insert AFTER INSERT ON pps.pppdrc REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION note_deductions();

CREATE TRIGGER note_state AFTER UPDATE OF state ON fsa.file FOR EACH ROW WHEN (((old.state <> 'draft'::text) AND (old.state <> new.state))) EXECUTE FUNCTION note_file_state();

CREATE TRIGGER note_update_from AFTER UPDATE ON pps.pppdrc REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION note_deductions();

CREATE TRIGGER note_update_to AFTER UPDATE ON pps.pppdrc REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION note_deductions();

CREATE TRIGGER only_drafts AFTER DELETE ON fsa.entry REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION check_entries();

CREATE TRIGGER own_entry BEFORE INSERT ON fsa.audit FOR EACH ROW EXECUTE FUNCTION check_own_entry();

CREATE TRIGGER same_ssn BEFORE UPDATE OF ssn ON fsa.entry FOR EACH ROW WHEN ((old.ssn <> new.ssn)) EXECUTE FUNCTION refuse_sealed();

CREATE TRIGGER stays_sealed BEFORE DELETE OR UPDATE ON fsa.booking FOR EACH ROW EXECUTE FUNCTION check_booking();

CREATE TRIGGER stays_sealed BEFORE UPDATE OF state ON fsa.snapshot FOR EACH ROW WHEN (((old.state <> 'draft'::text) AND (new.state = 'draft'::text))) EXECUTE FUNCTION refuse_sealed();
