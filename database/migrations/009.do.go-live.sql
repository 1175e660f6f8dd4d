-- A cut-over is by date, by the mainframe's own PPPSHP table, or both.
alter table fsa.cut_over
  alter paid_before drop not null,
  -- The table accounts for the mainframe's runs from the first of these days through the second.
  add table_from date,
  add table_through date,
  -- Periods that end on or after this day are ours to send, whether or not a worker was running.
  add ours_from date;
update fsa.cut_over set ours_from = paid_before
where not exists (select from fsa.snapshot where period is not null and state <> 'draft');

-- The cut-over was by table, so no date can undo it.
alter table fsa.snapshot add by_table boolean not null default false;
