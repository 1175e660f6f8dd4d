-- Money can lie under a former SSN only for these employees, so the search for it need not read the whole ledger.
-- Every other employee's entries have the SSN that fsa.last_ssn has for them.
create table fsa.ssn_changed (employee_id text collate "C" primary key);

insert into fsa.ssn_changed
select distinct employee_id from fsa.entry e left join fsa.last_ssn last using (employee_id)
where e.ssn is not null and e.ssn is distinct from last.ssn;

create function fsa.note_other_ssns() returns trigger language plpgsql set search_path = '' as $$
begin
  -- A plan that was made for a few rows would not do for a run's.
  execute 'insert into fsa.ssn_changed
           select distinct employee_id from changed e left join fsa.last_ssn last using (employee_id)
           where e.ssn is not null and e.ssn is distinct from last.ssn on conflict do nothing';
  return null;
end $$;

create trigger new_ssns after insert on fsa.entry
  referencing new table as changed for each statement execute function fsa.note_other_ssns();
create trigger filled_ssns after update on fsa.entry
  referencing new table as changed for each statement execute function fsa.note_other_ssns();

-- An SSN that changes is deleted from fsa.last_ssn, and the new one inserted.
create function fsa.note_former_ssns() returns trigger language plpgsql set search_path = '' as $$
begin
  insert into fsa.ssn_changed select employee_id from former on conflict do nothing;
  return null;
end $$;

create trigger former_ssns after delete on fsa.last_ssn
  referencing old table as former for each statement execute function fsa.note_former_ssns();
