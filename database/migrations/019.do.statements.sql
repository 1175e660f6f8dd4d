-- What a vendor said that its accounts of one plan and year held, through a period.
-- One that is not `is_compared` was in the file and left out by --year. It only shows where missing money may lie.
create table fsa.statement (
  id integer primary key generated always as identity,
  program text not null,
  plan text not null,
  year integer not null,
  through text collate "C" not null,
  through_day date not null,
  by_ssn boolean not null,
  is_compared boolean not null,
  sha256 text not null,
  -- When this very file was first compared. It cannot include a file that was sealed after that.
  first_seen timestamptz not null,
    compared_at timestamptz not null default now(),
  -- The rows of fsa.gap whose settled difference this statement, or one before it, no longer showed.
  spent_gaps bigint[] not null default '{}'

);

-- Only this campus's accounts.
create table fsa.stated (
  statement_id integer not null,
  employee_id text collate "C" not null,
  ssn text collate "C",
  cents bigint not null
);
create index stated_by_statement on fsa.stated (statement_id);

-- A settled difference from a statement is kept as a gap is.
alter table fsa.gap drop constraint gap_kind_check,
  add constraint gap_kind_check check (kind in ('accepted', 'reported', 'balance', 'statement'));

-- An entry of an earlier release has none.
alter table fsa.audit alter facts set default '{}';

-- An analyst may call this, and may write neither table. It replaces any earlier comparison of the same file. The
-- runner-up is kept too, so that it stands again if the latest proves to have been compared with a wrong flag.
create function fsa.keep_statement(given jsonb, employee_ids text[], ssns text[], amounts bigint[]) returns void
language plpgsql security definer set search_path = '' as $$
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

create function fsa.forget_replaced_statements(of_file text) returns void
language sql security definer set search_path = '' as $$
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

revoke execute on function fsa.keep_statement, fsa.forget_replaced_statements from public;
