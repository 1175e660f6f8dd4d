-- What comparisons with payroll's year-to-date balances have left behind. A row counts once its snapshot is sealed.
--   accepted: a gap that means nothing. It was there at the first comparison, or has been settled. The latest counts.
--   reported: by how much a gap had changed when the snapshot was taken.
--   balance:  the balance of such an account, so that it stays an open item once payroll has the next year's.
create table fsa.gap (
  id bigint generated always as identity,
  snapshot_id uuid not null references fsa.snapshot on delete cascade,
  kind text not null check (kind in ('accepted', 'reported', 'balance')),
  year integer not null,
  employee_id text collate "C" not null,
  cents_338 bigint,
  cents_335 bigint,
  cents_226 bigint,
  cents_227 bigint
);
create index gap_by_snapshot on fsa.gap (snapshot_id);

-- It came with a location code other than the last file's, so it may be another campus's.
alter table fsa.cycle add from_other_location boolean not null default false;

-- A draft of an earlier release lacks what review now asks. Its run takes a new one.
delete from fsa.entry
where booking_id in (select b.id from fsa.booking b join fsa.snapshot s on s.id = b.snapshot_id where s.state = 'draft');
delete from fsa.snapshot where state = 'draft';
