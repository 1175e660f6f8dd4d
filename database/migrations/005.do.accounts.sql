-- Vendors keep accounts by SSN and plan year, so the ledger knows both for every amount.
-- fsa migrate reads the SSNs of earlier entries from the stored files. Null is an SSN that is not known or not kept.
alter table fsa.entry add ssn text collate "C";

alter table fsa.booking
  add year integer,
  -- The year of the check date when the plan year was chosen. A cycle may be booked to another year on purpose.
  add paid_year integer,
  -- A settlement that moves money between years books one cycle twice.
  drop constraint booking_snapshot_id_cycle_id_key;
create index booking_by_snapshot on fsa.booking (snapshot_id);

update fsa.booking b
set paid_year = extract(year from b.check_date),
    year = coalesce((s.details #>> '{spec,year}')::int, extract(year from b.check_date))
from fsa.snapshot s where s.id = b.snapshot_id;
alter table fsa.booking alter year set not null, alter paid_year set not null;

-- The open item that a live snapshot with no period settled. Null for a cut-over.
alter table fsa.snapshot add settles text;

create or replace view fsa.ledger as
select s.period, s.revision, c.code as cycle_code, c.end_date as cycle_end_date, e.employee_id, amount.gtn, amount.cents,
       b.year, s.settles
from fsa.snapshot s
join fsa.booking b on b.snapshot_id = s.id
join fsa.cycle c on c.id = b.cycle_id
join fsa.entry e on e.booking_id = b.id
cross join lateral (
  values ('338', e.cents_338), ('335', e.cents_335), ('226', e.cents_226), ('227', e.cents_227)
) as amount (gtn, cents)
where s.state = 'live' and amount.cents is not null;

-- As payroll last had it.
alter table fsa.cycle add check_date date;
update fsa.cycle c set check_date = p.pay_cycle_chk_date
from pps.ppppir p where (p.pay_cycle_end_date, p.pay_cycle_code) = (c.end_date, c.code);

-- Payroll less the ledger, when they were last compared. It is read once payroll no longer has the cycle.
-- A cycle that was never sent has one row of totals, with an empty employee ID.
create table fsa.owed (
  cycle_id integer not null references fsa.cycle on delete cascade,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint
);

alter table fsa.replacement
  add only_program text,
  add add_cycles boolean not null default false,
  add year integer;

alter table fsa.file
  -- The state that a cancelled replacement gives back.
  add withdrawn_from text,
  -- Each employee's elections as the file carried them. They hold no SSN, and outlive a purge.
  add elections_blob bigint references fsa.blob on delete cascade,
  add purged_at timestamptz;

-- What reconcile found, and a digest of all that it read to find it.
create table fsa.checked (
  subject text primary key,
  digest text not null,
  result jsonb not null
);

-- The last valid SSN that each employee ID was seen with. It answers for an ID that has left payroll or lost its SSN.
-- There is no key, because keeping one would slow the first load. It is written only under the ledger lock.
create table fsa.last_ssn (
  employee_id text collate "C" not null,
  ssn text collate "C" not null,
  -- What it was at the last seal, if it has changed since.
  sealed_with text collate "C"
);
