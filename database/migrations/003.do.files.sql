-- A stream of bytes. Each attempt at a step writes its own, so one that outlives its timeout harms nothing.
create table fsa.blob (
  id bigint generated always as identity primary key,
  snapshot_id uuid not null references fsa.snapshot on delete cascade,
  -- Null until the last chunk is in.
  chunks integer
);

create table fsa.chunk (
  blob_id bigint references fsa.blob on delete cascade,
  number integer,
  plain_size integer not null,
  brotli bytea not null,
  primary key (blob_id, number)
);
alter table fsa.chunk alter brotli set storage external;

-- Every employee behind each message that writing a blob raised.
create table fsa.message_batch (
  id bigint generated always as identity primary key,
  blob_id bigint not null references fsa.blob on delete cascade,
  code text not null,
  detail text not null,
  employee_ids text[] not null
);
create index message_batch_by_blob on fsa.message_batch (blob_id);

create sequence fsa.ticket;

create table fsa.file (
  id integer generated always as identity primary key,
  snapshot_id uuid not null references fsa.snapshot on delete cascade,
  program text not null check (program in ('ppp466', 'ppp467')),
  name text not null,
  blob_id bigint not null references fsa.blob on delete cascade,
  controls jsonb not null,
  state text not null default 'draft'
    check (state in ('draft', 'pending', 'publishing', 'delivered', 'unconfirmed', 'conflict', 'withdrawn')),
  -- The one upload that may be published.
  upload_id bigint,
  -- Names the situation that a confirm or resend answers; renewed whenever that situation changes.
  ticket bigint not null default nextval('fsa.ticket'),
  problem text,
  needs_operator boolean not null default false,
  delivered_at timestamptz,
  confirmed_by text,
  unique (snapshot_id, program)
);

-- Every name we create on the drop, recorded before it is created. Cleanup removes these and nothing else.
create table fsa.upload (
  id bigint generated always as identity primary key,
  file_id integer not null references fsa.file,
  workflow_id text not null,
  path text not null,
  -- Once set, the upload can never be chosen for publishing.
  abandoned_at timestamptz
);

create table fsa.alert (
  key text primary key,
  claimed_at timestamptz not null default now(),
  sent_at timestamptz
);
