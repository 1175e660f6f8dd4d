-- The outbox also holds files that no snapshot made. For those, "program" is the kind of file.
alter table fsa.blob alter snapshot_id drop not null;
alter table fsa.file
  alter snapshot_id drop not null,
  drop constraint file_program_check,
  -- What the file is for: a period, or the name by which fsa send knows it. One workflow delivers each subject.
  add subject text collate "C",
  -- The date that fsa send was given.
  add for_date date;
update fsa.file f set subject = s.period from fsa.snapshot s where s.id = f.snapshot_id;
alter table fsa.file alter subject set not null;
