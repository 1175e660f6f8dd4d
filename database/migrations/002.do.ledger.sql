-- One database serves one campus. The first worker to start says which.
create table fsa.campus (
  campus_id text not null,
  since timestamptz not null default now()
);
create unique index campus_one_row on fsa.campus ((true));

-- What we know of a pay cycle beyond pppshp.
create table fsa.cycle (
  id integer generated always as identity primary key,
  end_date date not null,
  code text collate "C" not null,
  -- Moves with the cycle's indicator, deductions and bookings. The seal compares and sets it.
  version bigint not null default 0,
  was_processed boolean not null default false,
  -- Deductions were written since the cycle last agreed with the ledger. Only such cycles are checked
  -- for 46-506, so a run does not slow down as the year goes on.
  payroll_changed boolean not null default false,
  unique (end_date, code)
);

-- One consistent read of payroll. Sealing turns a draft into the period's live revision; a replacement's
-- seal makes it void. A cut-over is a live snapshot with no period and no files.
create table fsa.snapshot (
  id uuid primary key default gen_random_uuid(),
  state text not null default 'draft' check (state in ('draft', 'live', 'void')),
  period text collate "C",
  revision integer not null default 1,
  workflow_id text,
  taken_at timestamptz not null default now(),
  sealed_at timestamptz,
  details jsonb,
  participants_blob bigint
);
create unique index one_live_revision on fsa.snapshot (period) where state = 'live';

-- A cycle as one snapshot took it.
create table fsa.booking (
  id integer generated always as identity primary key,
  snapshot_id uuid not null references fsa.snapshot on delete cascade,
  cycle_id integer not null references fsa.cycle,
  cycle_version bigint not null,
  check_date date not null,
  -- The indicator that the seal sets. Null leaves a purged cycle as it is.
  indicator char(1) check (indicator in ('N', 'Y')),
  totals jsonb,
  unique (snapshot_id, cycle_id)
);

-- What a booking carries for an employee, by GTN. Null is no activity; zero is activity that nets to nothing.
-- There is no foreign key, because checking it row by row would double the time of a snapshot.
create table fsa.entry (
  booking_id integer not null,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint
);
create index entry_by_booking on fsa.entry (booking_id);

-- The ledger: what the live files carried, per cycle, employee and GTN.
create view fsa.ledger as
select s.period, s.revision, c.code as cycle_code, c.end_date as cycle_end_date, e.employee_id, amount.gtn, amount.cents
from fsa.snapshot s
join fsa.booking b on b.snapshot_id = s.id
join fsa.cycle c on c.id = b.cycle_id
join fsa.entry e on e.booking_id = b.id
cross join lateral (
  values ('338', e.cents_338), ('335', e.cents_335), ('226', e.cents_226), ('227', e.cents_227)
) as amount (gtn, cents)
where s.state = 'live' and amount.cents is not null;

-- An accepted request to rebuild a period. It is open while the revision it names is live.
create table fsa.replacement (
  period text collate "C",
  replaces integer,
  run_date date,
  primary key (period, replaces)
);

-- The workflows that have worked on a period, so that commands can find one under any ID.
create table fsa.run (
  workflow_id text,
  period text collate "C",
  started_at timestamptz not null default now(),
  stopped_by text,
  primary key (period, workflow_id)
);

create table fsa.audit (
  id bigint generated always as identity primary key,
  at timestamptz not null default now(),
  requested_by text not null,
  action text not null,
  subject text not null,
  reason text not null,
  accepted boolean not null,
  outcome text not null,
  period text,
  -- Makes a retried or replayed request return its first outcome.
  request_key text unique
);

create function fsa.refuse_change() returns trigger language plpgsql as $$
begin
  raise insufficient_privilege using message = 'fsa.audit is append-only';
end $$;

create trigger append_only before update or delete or truncate on fsa.audit
for each statement execute function fsa.refuse_change();

-- Operations may set the indicator by SQL, as on the mainframe, so the bookkeeping lives in triggers.
create function fsa.note_indicator() returns trigger language plpgsql security definer set search_path = '' as $$
begin
  insert into fsa.cycle as c (end_date, code, was_processed)
  values (new.shp_cycle_end_date, new.shp_cycle_code, new.shp_file_indicator = 'Y')
  on conflict (end_date, code) do update
    set version = c.version + 1, was_processed = c.was_processed or excluded.was_processed;

  if new.shp_file_indicator <> coalesce(old.shp_file_indicator, 'N')
     and coalesce(current_setting('fsa.holds_ledger_lock', true), '') <> 'on' then
    insert into fsa.audit (requested_by, action, subject, reason, accepted, outcome)
    values (session_user, 'sql', new.shp_cycle_code || ' ' || to_char(new.shp_cycle_end_date, 'YYYY-MM-DD'), '', true,
            'Indicator set to ' || new.shp_file_indicator || '.');
  end if;
  return null;
end $$;

create trigger note_indicator after insert or update on pps.pppshp
for each row execute function fsa.note_indicator();

create function fsa.note_deductions() returns trigger language plpgsql security definer set search_path = '' as $$
begin
  update fsa.cycle set version = version + 1, payroll_changed = true
  where (end_date, code) in (select distinct pay_cycle_end_date, pay_cycle_code from changed);
  return null;
end $$;

create trigger note_insert after insert on pps.pppdrc referencing new table as changed
for each statement execute function fsa.note_deductions();
create trigger note_update_from after update on pps.pppdrc referencing old table as changed
for each statement execute function fsa.note_deductions();
create trigger note_update_to after update on pps.pppdrc referencing new table as changed
for each statement execute function fsa.note_deductions();
create trigger note_delete after delete on pps.pppdrc referencing old table as changed
for each statement execute function fsa.note_deductions();
