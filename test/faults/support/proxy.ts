import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** Stands in front of a server that the test has started, and can fail as a network does. */
export async function proxyTo(serverUrl) {
  let target = new URL(serverUrl);
  const links = new Set();
  const sockets = new Set();
  let deaf = false;

  function track(socket) {
    sockets.add(socket);
    return socket.on("error", () => {}).on("close", () => sockets.delete(socket));
  }

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    track(client);
    if (deaf) return;
    const { port, hostname: host } = target;
    const upstream = track(connect({ host, port: Number(port), noDelay: true }));
    const link = [client, upstream];
    links.add(link);
    for (const [from, to] of [link, link.toReversed()]) {
      from.on("data", (bytes) => links.has(link) && to.write(bytes));
      from.on("end", () => links.has(link) && to.end());
      from.on("close", () => links.delete(link) && to.destroySoon());
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  function cut() {
    for (const socket of sockets) socket.destroy();
  }
  onTestFinished(() => {
    server.close();
    cut();
  });

  const url = new URL(serverUrl);
  url.host = `127.0.0.1:${server.address().port}`;
  return {
    url: url.href,
    /** Nothing passes the open connections any more, not even their end. New ones work. */
    silence() {
      const silenced = [...links];
      links.clear();
      return {
        isAbandoned: () => silenced.every(([client]) => client.readableEnded || client.destroyed),
        close() {
          for (const socket of silenced.flat()) socket.destroy();
        },
      };
    },
    /** New connections are accepted and never answered, or work again. */
    deafen(on) {
      deaf = on;
    },
    /** Closes the open connections, and leads new ones to another server. */
    switchTo(otherUrl) {
      target = new URL(otherUrl);
      cut();
    },
  };
}
