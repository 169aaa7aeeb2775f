import { catalogue, keyOf, rpTypes } from "@weibel/rules";
import { dropPair, pairOf, type SamplePair, sampleOf } from "./samples.js";

const FORMS = ["2500-001002", "2504-003700"];

/** A sample of every type, and one each of what goes wrong in real life. */
export async function dropSamples(inbox: string, now: Date): Promise<SamplePair[]> {
  const types = catalogue.filter((type) => type.family !== "eform" || FORMS.includes(keyOf(type)));
  const pairs: SamplePair[] = [];
  for (const [index, type] of types.entries()) {
    const pair = await pairOf([sampleOf(type, { now, number: index + 1 })]);
    await dropPair(inbox, pair, keyOf(type));
    pairs.push(pair);
  }

  const good = sampleOf(rpTypes.insuranceQuery, { now, number: 101 });
  const bad = sampleOf(rpTypes.insuranceQuery, { now, number: 102 });
  bad.header.messageDate = "2013-02-29T00:00:00Z";
  await dropPair(inbox, await pairOf([good, bad]), "one-bad-of-two");

  const whole = await pairOf([sampleOf(rpTypes.decree, { now, number: 103 })]);
  await dropPair(inbox, { ...whole, data: whole.data.subarray(0, 200) }, "cut-off");

  const { envelope, data } = await pairOf([good]);
  await dropPair(inbox, { envelope: { ...envelope, messageType: "9999" }, data }, "unknown-type");
  return pairs;
}
