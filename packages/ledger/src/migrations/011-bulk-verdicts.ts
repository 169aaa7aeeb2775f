// A bundle's verdicts end their waiting in one statement, and not in one each.
export const bulkVerdicts = /* sql */ `
drop trigger end_awaiting on verdict;
create or replace function end_awaiting() returns trigger language plpgsql set enable_seqscan = off as $$
begin
  delete from awaiting_verdict where message_row = any(array(select request_row from added));
  return null;
end $$;
create trigger end_awaiting after insert on verdict referencing new table as added
  for each statement execute function end_awaiting();
`;
