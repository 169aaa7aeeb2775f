import { fullName, PEOPLE_SHOWN } from "@weibel/rp";
import type { pv } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card } from "../parts.js";
import { DecreeSearch } from "./decrees-page.js";
import type { Acting } from "./open-items.js";
import { Grid, overviewOf, Person, RpFrame } from "./parts.js";

/** Those whom a name has found. */
export function PeoplePage({
  sought,
  people,
  ...acting
}: Acting & { sought: string; people: pv.Person[] }) {
  const { say, day, office } = usePageContext();
  return (
    <RpFrame title={say(words.rp.decrees)}>
      <div class="heading">
        <h1>{say(words.rp.decrees)}</h1>
        <a href={overviewOf(acting.as)}>{office(acting.as) ?? acting.as}</a>
      </div>
      <Card title={words.lists.people}>
        <DecreeSearch {...acting} vn={sought} />
        {people.length === 0 ? (
          <p class="quiet">{say(words.rp.nobody)}</p>
        ) : (
          <Grid
            name={words.lists.people}
            heads={[words.common.person, words.fields.dateOfBirth, words.fields.town]}
            rows={people.map((person) => [
              <Person {...acting} vn={person.vn} name={fullName(person)} />,
              day(person.dateOfBirth),
              person.address.town,
            ])}
          />
        )}
        {people.length === PEOPLE_SHOWN && (
          <p class="quiet">{say(words.rp.narrower({ count: PEOPLE_SHOWN }))}</p>
        )}
      </Card>
    </RpFrame>
  );
}
