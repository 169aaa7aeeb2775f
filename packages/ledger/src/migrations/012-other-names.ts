/** What stands between the parts of a name. */
const GAP = "\\s,''’‘ʼ´`‐‑–/-";

export const otherNames = /* sql */ `
-- How else a folded "name first-name" may be asked for: in plain letters, from each later part of
-- the family name on, and with a particle joined to it. Null if in no other way.
create function other_names(name text, family text) returns text[]
language plpgsql immutable parallel safe as $$
declare
  parts integer;
  spellings text[];
  spelled text;
  names text[];
begin
  if name !~ '[^ -~]' and family !~ '[${GAP}]' then return null; end if;
  parts := cardinality(array_remove(regexp_split_to_array(family, '[${GAP}]+'), ''));
  spelled := replace(replace(replace(replace(replace(translate(name, 'łøıħŧŋðẞ', 'loihtnđß'),
    'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'þ', 'th'), 'ĳ', 'ij');
  spellings := array[replace(spelled, 'đ', 'd')];
  if spelled ~ 'đ' then spellings := spellings || replace(spelled, 'đ', 'dj'); end if;
  foreach spelled in array spellings loop
    names := names || spelled;
    continue when coalesce(parts, 0) < 2;
    names := names || regexp_replace(spelled, '^([^${GAP}]{1,3})[${GAP}]+', '\\1');
    for part in 2..least(parts, 8) loop
      spelled := regexp_replace(spelled, '^[${GAP}]*[^${GAP}]+[${GAP}]+(?=[^${GAP}])', '');
      names := names || spelled;
    end loop;
  end loop;
  return nullif(array_remove(names, name), '{}');
end $$;

-- Stored, since an index's expression is worked out again for each row that a search has to check.
drop index rp_outgoing_name;
alter table rp_outgoing
  add column name text generated always as (
    case kind when 'decree' then folded_name(content -> 'person') end) stored,
  add column other_names text[] generated always as (case kind when 'decree' then
    other_names(folded_name(content -> 'person'), content -> 'person' ->> 'officialName') end) stored;
create index rp_outgoing_name on rp_outgoing (name text_pattern_ops) where kind = 'decree';
-- A tsvector is the list whose items GIN can find by their beginning.
create index rp_outgoing_other_names on rp_outgoing using gin (array_to_tsvector(other_names))
  with (fastupdate = off) where kind = 'decree';

-- A stored name does not tell where its family name ends, but a message with that name does. Where
-- the ledger has none, as may be for a person in a list, the last word is taken for the first name.
create temporary table unusual on commit drop as
select * from (
  select id, name, false as listed from message
  union all select message_row, name, false from mention
  union all select message_row, name collate "default", true from listed_person) as named
where name ~ '[^a-z ]| .* ';
analyze unusual;

create temporary table respelled on commit drop as
with family as materialized (
  select distinct id, trim(regexp_replace(
    folded_name(json_build_object('officialName', found[1], 'firstName', '')), '[\\s,]+', ' ', 'g')) as family
  from message, regexp_matches(body::text,
    '"@?(?:(?:official|last|family|sur|nach|familien)?name|nom)":\\s*"([^"]+)"', 'gi') as found
  where id in (select id from unusual where not listed)
), beginning as materialized (
  select id, name, array_to_string(words[:count], ' ') as family
  from unusual, string_to_array(name, ' ') as words, generate_series(1, cardinality(words)) as count
  where not listed
), known as (
  select name, max(family) as family from beginning join family using (id, family) group by name)
select name, unnest(other_names(name, coalesce(family, regexp_replace(name, ' \\S+$', '')))) as other
from (select distinct name from unusual) as names left join known using (name);
analyze respelled;

insert into mention (message_row, name)
select distinct id, other from unusual join respelled using (name) where not listed;
insert into listed_person (message_row, name)
select distinct id, other from unusual join respelled using (name) where listed;
`;
