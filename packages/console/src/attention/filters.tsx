import type { LineFilter } from "@weibel/operations";
import { type Text, words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Hidden } from "../parts.js";

type Choice = [value: string, label: string];

export function Filters({ filter, types }: { filter: LineFilter; types: string[] }) {
  const { say, type, office, config, mayAct } = usePageContext();
  const holders: Choice[] = [["untaken", say(words.team.untaken)]];
  if (mayAct) holders.unshift(["mine", say(words.team.mine)]);
  const participants = config.participants.map(({ id }): Choice => [id, office(id) ?? id]);
  // A line about a package that could not be read has a type, but no subtype.
  const keys = new Set([
    ...types,
    ...types.map((key) => key.replace(/-.*/, "")),
    ...(filter.type ? [filter.type] : []),
  ]);
  const named = [...keys].sort().map((key): Choice => {
    const [messageType = "", subMessageType] = key.split("-");
    const name = type(messageType, subMessageType);
    return [key, subMessageType ? `– ${name} (${key})` : `${name}: ${say(words.common.all)}`];
  });
  const select = (name: keyof LineFilter, label: Text, choices: Choice[]) => (
    <label>
      {say(label)}
      <select name={name}>
        <option value="">{say(words.common.all)}</option>
        {choices.map(([value, text]) => (
          <option value={value} selected={filter[name] === value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <form class="filters">
      <Hidden values={{ reason: filter.reason, partnerId: filter.partnerId }} />
      {select("holder", words.team.holder, holders)}
      {participants.length > 1 && select("participantId", words.common.participant, participants)}
      {select("type", words.common.type, named)}
      <button type="submit">{say(words.messages.filter)}</button>
    </form>
  );
}
