export const anyType = /* sql */ `
-- Recorded and delivered, but no part of the premium-reduction books, whatever its type.
alter table message add column for_information boolean not null default false;

-- Further people and ids that a message can be found by.
create table mention (message_row bigint not null, vn text, name text, key text);
create index mention_message on mention (message_row);
create index mention_vn on mention (vn) where vn is not null;
create index mention_name on mention (name text_pattern_ops) where name is not null;
create index mention_key on mention (key) where key is not null;

create table event_report (
  message_row bigint primary key references message,
  about_row bigint references message,
  negative boolean not null,
  codes text[] not null,
  dismissed boolean not null default false
);
create index event_report_about on event_report (about_row);
create index event_report_open on event_report (message_row) where negative and not dismissed;
`;
