-- Cycles paid before this day were the mainframe's to send.
create table fsa.cut_over (
  paid_before date not null
);
create unique index cut_over_one_row on fsa.cut_over ((true));
insert into fsa.cut_over
select max(right(subject, 10)::date) from fsa.audit where action = 'cut-over' and accepted having count(*) > 0;

alter table fsa.cycle
  -- The employees whom its latest seal held back and left owed.
  add held_back text[] not null default '{}',
  -- Someone has asked, since that seal, for its difference to be sent.
  add asked boolean not null default false,
  -- It may be sent although it was paid before the cut-over.
  add send_in_full boolean not null default false;

alter table fsa.booking
  add held_back text[] not null default '{}',
  -- The whole cycle as payroll then had it, {"employees": 204, "cents": 1234500}. Later runs are compared with it.
  add figures jsonb;

update fsa.booking b set held_back = array(select jsonb_array_elements_text(s.details -> 'heldBack'))
from fsa.snapshot s where s.id = b.snapshot_id and b.indicator = 'N';

with latest as (
  select distinct on (b.cycle_id) b.id, b.cycle_id, b.held_back, s.sealed_at
  from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id
  where s.state = 'live' order by b.cycle_id, b.id desc
), sent as (
  select b.cycle_id, e.employee_id,
         sum(coalesce(cents_338, 0) + coalesce(cents_335, 0) + coalesce(cents_226, 0) + coalesce(cents_227, 0)) as cents
  from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id join fsa.entry e on e.booking_id = b.id
  where s.state = 'live' group by 1, 2
), totals as (
  select cycle_id, count(*) filter (where cents <> 0) as employees, sum(cents) as cents from sent group by 1
), figured as (
  update fsa.booking b
  set figures = jsonb_build_object('employees', coalesce(t.employees, 0), 'cents', coalesce(t.cents, 0))
  from latest left join totals t using (cycle_id) where b.id = latest.id
)
update fsa.cycle c
set held_back = latest.held_back,
    asked = exists (
      select from fsa.audit
      where action = 'adjust' and accepted and at > latest.sealed_at
        and subject = c.code || ' ' || to_char(c.end_date, 'YYYY-MM-DD'))
from latest where latest.cycle_id = c.id;

update fsa.cycle c set send_in_full = true
where exists (
  select from fsa.audit
  where action = 'adjust' and outcome like '%sends all of it.'
    and subject = c.code || ' ' || to_char(c.end_date, 'YYYY-MM-DD'));

-- Findings that held a run. The ticket is a digest of them and of the figures shown beside them.
create table fsa.hold (
  period text collate "C",
  ticket text,
  workflow_id text not null,
  shown_at timestamptz not null default now(),
  approved_at timestamptz,
  approved_by text,
  reason text,
  primary key (period, ticket)
);

-- A draft that was taken before review existed has not been through it. Its run takes a new one.
delete from fsa.entry
where booking_id in (select b.id from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id where s.state = 'draft');
delete from fsa.snapshot where state = 'draft';

-- Set while findings hold the run.
alter table fsa.run add review_ticket text;
