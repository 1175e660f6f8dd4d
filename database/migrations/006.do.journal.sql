-- Counts the files that have had this name. A file keeps it when a later revision of its period shares the file.
alter table fsa.file add version integer;
update fsa.file f set version = s.revision from fsa.snapshot s where s.id = f.snapshot_id;
alter table fsa.file alter version set not null;

-- Everything that a restored database must not forget. The witness in Temporal has a copy of the latest entries,
-- so none may hold personal data.
create table fsa.journal (
  serial bigint generated always as identity primary key,
  mark text not null unique default gen_random_uuid(),
  event jsonb not null
);

create function fsa.seal_event(sealed fsa.snapshot) returns jsonb language sql stable as $$
  select jsonb_build_object(
    'kind', 'seal', 'period', sealed.period, 'revision', sealed.revision,
    'spec', sealed.details -> 'spec', 'heldBack', sealed.details -> 'heldBack',
    'cycles', (
      select coalesce(jsonb_agg(jsonb_build_object(
        'code', c.code, 'endDate', c.end_date, 'checkDate', b.check_date, 'paidYear', b.paid_year,
        'indicator', b.indicator, 'centsByGtn', b.totals, 'figures', b.figures) order by b.id), '[]')
      from fsa.booking b join fsa.cycle c on c.id = b.cycle_id where b.snapshot_id = sealed.id),
    'files', (
      select jsonb_agg(jsonb_build_object(
        'program', program, 'name', name, 'version', version, 'controls', controls - 'messages') order by program)
      from fsa.file where snapshot_id = sealed.id))
$$;

-- What is already here gets marks that any backup of it will get too, so that an older backup is seen to be older.
insert into fsa.journal (mark, event)
select mark, event from (
  select at, 0 as step, 'audit/' || id as mark,
         jsonb_build_object('kind', 'cut-over', 'before', right(subject, 10)) as event
  from fsa.audit where action = 'cut-over' and accepted
  union all
  select sealed_at, 1, 'seal/' || id, fsa.seal_event(s) from fsa.snapshot s where period is not null and state <> 'draft'
  union all
  select s.sealed_at, 2, concat_ws('/', s.id, f.name, f.state),
         jsonb_build_object('kind', 'file', 'name', f.name, 'version', f.version, 'state', f.state)
  from fsa.file f join fsa.snapshot s on s.id = f.snapshot_id where f.state not in ('draft', 'pending')
) earlier order by at, step;

create function fsa.note_file_state() returns trigger language plpgsql security definer set search_path = '' as $$
begin
  insert into fsa.journal (event)
  values (jsonb_build_object('kind', 'file', 'name', new.name, 'version', new.version, 'state', new.state));
  return null;
end $$;

create trigger note_state after update of state on fsa.file
for each row when (old.state not in ('draft', new.state)) execute function fsa.note_file_state();

-- A command writes its request's ID here, and the desk acts only if it finds it: so both have the same database.
create table fsa.proof (
  request_id text primary key,
  at timestamptz not null default now()
);
