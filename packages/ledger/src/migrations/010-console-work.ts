// All of this is short-lived, and none of it is part of the books.
export const consoleWork = /* sql */ `
create table rp_order (
  id uuid primary key,
  participant_id text not null,
  test boolean not null,
  act text not null,
  fields json not null,
  file_name text,
  created_at timestamptz not null
);

create table rp_task (
  id uuid primary key,
  participant_id text not null,
  subject text not null,
  step text not null,
  attempt integer not null,
  state text not null default 'working' check (state in ('working', 'done', 'refused', 'failed')),
  rows integer not null default 0,
  share real,
  result json,
  heard_at timestamptz not null,
  unique (subject, step, attempt)
);

create table rp_task_row (
  task_id uuid not null,
  position integer not null,
  vn text collate "C" not null,
  cells json not null,
  primary key (task_id, position)
);
create index rp_task_row_person on rp_task_row (task_id, vn, position);
`;
