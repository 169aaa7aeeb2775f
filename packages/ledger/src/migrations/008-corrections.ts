export const corrections = /* sql */ `
-- One row for each import and each correction.
create table rp_journal (
  id integer generated always as identity primary key,
  book_id integer not null references rp_book,
  kind text not null,
  at timestamptz not null,
  day date not null,
  reason text,
  changes integer not null default 0,
  withdrawn_by integer references rp_journal
);

-- An entry is never removed. It is voided, and another may stand in its place.
alter table rp_entry add journal_id integer, add voided_by integer, add in_place_of bigint;
create index rp_entry_journal on rp_entry (journal_id) where journal_id is not null;
alter table rp_insured add corrected_by integer;
alter table rp_reaction add closed_by integer;
create index rp_reaction_closer on rp_reaction (closed_by) where closed_by is not null;

-- An entry that stands in another's place keeps that one's number.
create or replace function claim_numbers() returns trigger language plpgsql as $$
declare
  used record;
begin
  for used in
    select book_id, partner_id, min(number) as lowest, max(number) as highest,
      count(distinct number) = count(*) as all_differ
    from added join rp_book on rp_book.id = book_id
    where message_id is not null and (kind = 'mutation') = (role = 'insurer') and in_place_of is null
    group by 1, 2 order by 1, 2
  loop
    insert into rp_counter values (used.book_id, used.partner_id, 'sent', used.highest)
    on conflict (book_id, partner_id, name) do update set last = excluded.last
      where rp_counter.last < used.lowest;
    if not (found and used.all_differ) then
      raise unique_violation using message = 'a sequence number is used twice';
    end if;
  end loop;
  return null;
end $$;

-- Each AHV number of a person who has had several, with all of them, oldest first.
create table rp_number (
  participant_id text collate "C" not null,
  vn text collate "C" not null,
  numbers text[] collate "C" not null,
  primary key (participant_id, vn)
);

-- The names and birth dates that an agency has issued decrees for, as hashes.
create table rp_identity (
  book_id integer not null,
  identity uuid not null,
  vn text collate "C" not null,
  primary key (book_id, identity, vn)
);

create table rp_succession (
  journal_id integer primary key references rp_journal,
  predecessor text not null,
  successor text not null,
  from_day date not null
);
alter table rp_book add former_ids text[] not null default '{}';

alter table rp_inbox add era text collate "C" not null default '', add passed_over_in uuid;
drop index rp_inbox_order;
create index rp_inbox_order on rp_inbox (book_id, partner_id, stream, era, number, message_row);

alter table rp_statement
  add closing_day date, add basis text, add covers text[] not null default '{}',
  add journal_id integer, add voided_by integer;
update rp_statement set basis = 'assumed' where message_row is null;
-- A statement that was made within its own year has closed by then.
update rp_statement set closing_day = least((year || '-12-31')::date,
  (select (created_at at time zone 'Europe/Zurich')::date from message where id = message_row));
alter table rp_statement alter closing_day set not null;

-- The dismissed sendings that the books have dealt with. Those of earlier releases are left as they are.
create table rp_given_up (package_id uuid primary key references package, journal_id integer);
insert into rp_given_up
select id, null from package where direction = 'out' and state = 'dismissed';
`;
