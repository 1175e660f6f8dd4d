-- A correction is pending until a seal carries it, or somebody withdraws it.
-- `decided` is a void whose files are not off the drop yet, and `lost` is one that a recovery could not bring back.
create table fsa.correction (
  id text collate "C" primary key default left(gen_random_uuid()::text, 8),
  serial bigint generated always as identity,
  kind text not null check (kind in ('reprocess', 'void', 'take-back', 'replace', 'give-back')),
  subject text collate "C" not null,
  state text not null default 'pending' check (state in ('decided', 'pending', 'ended', 'withdrawn', 'lost')),
  is_partly_sent boolean not null default false,
  at timestamptz not null default now(),
  requested_by text not null,
  -- What its plan came to. Null if it had no plan.
  cents bigint,
  employees integer,
  -- The bookings that a void or a give-back took out of the ledger.
  snapshot_id uuid references fsa.snapshot
);

-- What it still asks of one cycle. `bound_to` says what may go: the rows of `correction_amount`; whatever the cycle
-- comes to while payroll has `payroll_digest`, if those rows are not known; or, with nothing, whatever it comes to.
create table fsa.correction_part (
  id integer primary key generated always as identity,
  correction_id text collate "C" not null references fsa.correction,
  cycle_id integer not null references fsa.cycle,
  -- Null is the cycle's own plan year.
  year integer,
  bound_to text check (bound_to in ('amounts', 'payroll')),
  payroll_digest text
);

create table fsa.correction_amount (
  part_id integer not null references fsa.correction_part on delete cascade,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint
);
create index correction_amount_by_part on fsa.correction_amount (part_id);

-- What a cycle's latest seal left on purpose, by a hold-back or for a vendor that was off.
create table fsa.left_owed (
  cycle_id integer not null references fsa.cycle,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint
);
create index left_owed_by_cycle on fsa.left_owed (cycle_id);

insert into fsa.left_owed
select cycle_id, employee_id, cents_338, cents_335, cents_226, cents_227 from fsa.owed join fsa.cycle c on c.id = cycle_id
where employee_id = any (held_back) or vendors_left <> '{}';

-- Where a take-back's records go back to, if it is withdrawn.
alter table fsa.rejected add correction_id text collate "C", add cycle_id integer;

-- What an entry decided, for programs to read.
alter table fsa.audit add facts jsonb;

-- Nothing is asked of these cycles any more.
create function fsa.end_corrections(cycle_ids integer[]) returns void language sql as $$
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

-- What earlier releases left pending goes as it would have.
with open as materialized (
  select left(gen_random_uuid()::text, 8) as correction_id, c.*
  from fsa.cycle c join pps.pppshp on (shp_cycle_end_date, shp_cycle_code) = (c.end_date, c.code),
    lateral (select exists (
      select from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id where b.cycle_id = c.id and s.state = 'live'
    ) as booked) ledger
  where shp_file_indicator = 'N'
    and case when booked then asked or held_back = '{}' and vendors_left = '{}'
             else (asked or send_in_full) and not was_processed end
), kept as (
  insert into fsa.correction (id, kind, subject, requested_by)
  select correction_id, case when asked and not send_in_full then 'give-back' else 'reprocess' end,
         code || ' ' || to_char(end_date, 'YYYY-MM-DD'), 'an earlier release'
  from open order by end_date, code
)
insert into fsa.correction_part (correction_id, cycle_id, bound_to, payroll_digest)
select correction_id, id, case when shown is not null then 'payroll' end, shown from open;

with open as materialized (
  select left(gen_random_uuid()::text, 8) as correction_id, s.period, s.id as snapshot_id
  from fsa.replacement r join fsa.snapshot s on (s.period, s.revision) = (r.period, r.replaces) where s.state = 'live'
), kept as (
  insert into fsa.correction (id, kind, subject, requested_by)
  select correction_id, 'replace', period, 'an earlier release' from open order by period
)
insert into fsa.correction_part (correction_id, cycle_id, bound_to, payroll_digest)
select correction_id, c.id, case when shown is not null then 'payroll' end, shown
from open join fsa.booking b using (snapshot_id) join fsa.cycle c on c.id = b.cycle_id;

update fsa.cycle set was_processed = true where id in (select cycle_id from fsa.correction_part)
  and coalesce(check_date >= (select paid_before from fsa.cut_over), true);
-- The new version makes a run that is under way take a new snapshot, which the seal then checks.
update fsa.cycle set version = version + 1
where id in (select cycle_id from fsa.correction_part) or held_back <> '{}' or vendors_left <> '{}';

alter table fsa.cycle drop asked, drop send_in_full, drop shown;

-- Setting a sent cycle to N by SQL is a reprocess with no ticket.
create or replace function fsa.note_indicator() returns trigger
language plpgsql security definer set search_path = '' as $$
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

-- A booking is whole if it took all of its cycle. Only such a booking can give the cycle another plan year.
alter table fsa.booking add is_whole boolean not null default false;
update fsa.booking b set is_whole = true
where (b.totals is not null and (select sum(value::bigint) from jsonb_each_text(b.totals)) = (b.figures ->> 'cents')::bigint)
  or not exists (
    select from fsa.booking earlier join fsa.snapshot s on s.id = earlier.snapshot_id, fsa.snapshot own
    where earlier.cycle_id = b.cycle_id and earlier.id < b.id and s.state <> 'draft'
      and own.id = b.snapshot_id and s.period is distinct from own.period
  );

create or replace function fsa.seal_event(sealed fsa.snapshot) returns jsonb language sql stable as $$
  select jsonb_build_object(
    'kind', 'seal', 'period', sealed.period, 'revision', sealed.revision,
    'spec', sealed.details -> 'spec', 'heldBack', sealed.details -> 'heldBack',
    'cycles', (
      select coalesce(jsonb_agg(jsonb_build_object(
        'code', c.code, 'endDate', c.end_date, 'checkDate', b.check_date, 'paidYear', b.paid_year, 'isWhole', b.is_whole,
        'indicator', b.indicator, 'centsByGtn', b.totals, 'figures', b.figures) order by b.id), '[]')
      from fsa.booking b join fsa.cycle c on c.id = b.cycle_id where b.snapshot_id = sealed.id),
    'files', (
      select jsonb_agg(jsonb_build_object(
        'program', program, 'name', name, 'version', version, 'controls', controls - 'messages') order by program)
      from fsa.file where snapshot_id = sealed.id))
$$;

-- A seal's journal entry says whom each cycle left owed, where the witness has room for that.
create or replace function fsa.seal_event(sealed fsa.snapshot) returns jsonb language sql stable as $$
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
