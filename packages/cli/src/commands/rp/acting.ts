import type { View } from "@weibel/operations";
import { type Acting, rpSubjects } from "@weibel/rp";
import { type Command, Option } from "commander";
import { Invocation } from "../../invocation.js";

export const testOption = () =>
  new Option("--test", "work on the test deliveries that we have received");

/** Reads the books as the participant of `--as`, and prints the result. */
export async function show<Result extends object>(
  command: Command,
  query: (gateway: View, acting: Acting) => Promise<Result>,
  forPeople: (result: Result) => string[],
  auditedAs?: string,
): Promise<void> {
  const invocation = new Invocation(command, auditedAs);
  const result = await invocation.withGateway(async (gateway, subjects) => {
    const done = await query(gateway, { as: invocation.options.as });
    if (invocation.isAudited) subjects.push(...(await rpSubjects(gateway, done)));
    return done;
  });
  invocation.print(result, forPeople);
}
