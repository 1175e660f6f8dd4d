-- When the deployment was running. A machine that is restored whole has a hole here.
create table fsa.uptime (
  id bigint generated always as identity primary key,
  since timestamptz not null,
  until timestamptz not null,
  -- With no worker, a run that the Schedule started on time still shows that Temporal was running.
  seen_by text not null check (seen_by in ('worker', 'schedule'))
);

-- The Schedule started the run late, for this time, of which the deployment has no record.
alter table fsa.run add missed_at timestamptz;

-- The witness keeps digests of SSNs. Without this key, which never leaves the database, they cannot be guessed back.
create table fsa.digest_key (
  key uuid not null
);
insert into fsa.digest_key (key) values (gen_random_uuid());
