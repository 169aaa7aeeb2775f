export const recovery = /* sql */ `
-- The webhook passes on the trace of its delivery.
alter table webhook_call add column traceparent text;

-- Prometheus needs counts that never fall, so a message that leaves a state is counted too.
create function tally_message_left() returns trigger language plpgsql as $$
begin
  insert into tally_change (kind, participant_id, direction, state, message_type, count)
  values ('message-left', old.participant_id, old.direction, old.state, old.message_type, 1);
  return null;
end $$;
create trigger tally_left after update of state on message
  for each row when (old.state <> new.state) execute function tally_message_left();
`;
