export const constraints = /* sql */ `
-- A sequence number of ours must lie above its counter, whose row stays locked until the commit.
-- Unlike a unique index, this can be added to a ledger that already has a number twice.
create function claim_numbers() returns trigger language plpgsql as $$
declare
  used record;
begin
  for used in
    select book_id, partner_id, min(number) as lowest, max(number) as highest,
      count(distinct number) = count(*) as all_differ
    from added join rp_book on rp_book.id = book_id
    where message_id is not null and (kind = 'mutation') = (role = 'insurer')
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
create trigger number_once after insert on rp_entry referencing new table as added
  for each statement execute function claim_numbers();

-- A counter that is behind would hand out its numbers again.
insert into rp_counter
select book_id, partner_id, 'sent', max(number) from rp_entry join rp_book on rp_book.id = book_id
where message_id is not null and (kind = 'mutation') = (role = 'insurer') group by 1, 2
on conflict (book_id, partner_id, name) do update set last = excluded.last
  where rp_counter.last < excluded.last;

-- Pruning asks which archive folders the ledger names.
create index receipt_archive on receipt (archive_key) where archive_key is not null;
`;
