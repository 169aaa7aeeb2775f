import { applyRemedy, listAttention } from "@weibel/operations";
import { holdsWithin, until } from "./waiting.js";

/** The three ways in which a real standby takes over. Each ends when it has. */
export function failovers({ site: { postgres }, fleet, application }) {
  const refusedWrites = () => fleet.logged(/25006/);
  return {
    async killed() {
      await (await postgres.addStandby({ isSynchronous: true })).promote();
    },
    /** The old primary shows commits that nobody has confirmed, and that the standby never gets. */
    async demoted() {
      const standby = await postgres.addStandby({ isSynchronous: true });
      await standby.cutOff();
      await until("a commit hangs", postgres.isCommitHanging);
      const before = refusedWrites();
      await postgres.restart({ isReadOnly: true });
      await until("a worker meets the old primary", () => refusedWrites() > before);
      await holdsWithin(3000, () => refusedWrites() > before + 100);
      await standby.promote();
    },
    /** What was done while the standby was cut off is forgotten. */
    async lagging() {
      const standby = await postgres.addStandby({ isSynchronous: false });
      await standby.cutOff();
      const before = application.seen.messages.length;
      await until(
        "mail is delivered meanwhile",
        () => application.seen.messages.length > before + 10,
      );
      await standby.promote();
    },
  };
}

/** Settles what is in doubt as an operator would: by asking the application. Gives the reasons. */
export function operatorOf({ gateway }, application) {
  const settled = [];
  // PostgreSQL may be away.
  const tried = (call) => call.catch(() => undefined);
  let items = [];
  return {
    settled,
    async look() {
      items = (await tried(listAttention(gateway, { kind: "doubtful", limit: 1000 })))?.items ?? [];
    },
    /** Comes after the application's turn, in which it has taken all that was there at the look. */
    async settle() {
      for (const {
        id,
        reasons: [reason, folder],
      } of items.splice(0)) {
        const isMissing =
          reason === "delivered-before" && !application.seen.folders.includes(folder);
        const remedy = isMissing ? "release" : "dismiss";
        await tried(
          applyRemedy(gateway, remedy, id).then(() => settled.push(`${remedy} ${reason}`)),
        );
      }
    },
  };
}
