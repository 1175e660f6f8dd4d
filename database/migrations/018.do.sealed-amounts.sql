-- Sealed amounts are append-only, as the audit table is. A take-back adds an entry with the other sign.
-- A foreign key would look up the booking for each of a run's entries, so these triggers look once for each statement.
create function fsa.refuse_sealed() returns trigger language plpgsql as $$
begin
  raise insufficient_privilege using message = 'sealed amounts are append-only';
end $$;

create function fsa.check_entries() returns trigger language plpgsql set search_path = '' as $$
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

create trigger has_booking after insert on fsa.entry
  referencing new table as changed for each statement execute function fsa.check_entries();
create trigger only_drafts after delete on fsa.entry
  referencing old table as changed for each statement execute function fsa.check_entries();
create trigger append_only
  before update of booking_id, employee_id, cents_338, cents_335, cents_226, cents_227 or truncate on fsa.entry
  for each statement execute function fsa.refuse_sealed();
-- A purge blanks an SSN, and the upgrade from 1.0.0 fills one in. Nothing puts one in place of another.
create trigger same_ssn before update of ssn on fsa.entry
  for each row when (old.ssn <> new.ssn) execute function fsa.refuse_sealed();

-- An entry has its cycle and its plan year from its booking, and is sealed by its snapshot.
create function fsa.check_booking() returns trigger language plpgsql set search_path = '' as $$
begin
  if exists (select from fsa.snapshot where id = old.snapshot_id and state <> 'draft') and (
    tg_op = 'DELETE' or (new.id, new.cycle_id, new.year) <> (old.id, old.cycle_id, old.year)
    or exists (select from fsa.snapshot where id = new.snapshot_id and state = 'draft')
  ) then
    raise insufficient_privilege using message = 'sealed amounts are append-only';
  end if;
  return coalesce(new, old);
end $$;

create trigger stays_sealed before update or delete on fsa.booking for each row execute function fsa.check_booking();
create trigger is_kept before delete on fsa.snapshot
  for each row when (old.state <> 'draft') execute function fsa.refuse_sealed();
create trigger stays_sealed before update of state on fsa.snapshot
  for each row when (old.state <> 'draft' and new.state = 'draft') execute function fsa.refuse_sealed();

create or replace view fsa.ledger as
select s.period, s.revision, c.code as cycle_code, c.end_date as cycle_end_date, e.employee_id, amount.gtn,
       sum(amount.cents)::bigint as cents, b.year, s.settles
from fsa.snapshot s
join fsa.booking b on b.snapshot_id = s.id
join fsa.cycle c on c.id = b.cycle_id
join fsa.entry e on e.booking_id = b.id
cross join lateral (
  values ('338', e.cents_338), ('335', e.cents_335), ('226', e.cents_226), ('227', e.cents_227)
) amount (gtn, cents)
where s.state = 'live' and amount.cents is not null
group by s.id, b.id, c.id, e.employee_id, amount.gtn
having count(*) = 1 or sum(amount.cents) <> 0;
