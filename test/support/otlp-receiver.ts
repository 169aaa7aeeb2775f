import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** OTLP's list of typed attributes as a plain object. */
export const plain = (attributes = []) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

/** Collects what is exported by OTLP over HTTP. Set `status` to make it refuse. */
export async function otlpReceiver(protocol = "http/json") {
  const bodies = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    if (receiver.status === 200) bodies.push(body);
    receiver.headers = request.headers;
    response.writeHead(receiver.status).end(protocol === "http/json" ? "{}" : "");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close());
  const receiver = {
    bodies,
    status: 200,
    headers: undefined,
    env: {
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${server.address().port}`,
      OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
    },
    /** As OTLP has them, with their `service`, and their attributes as plain `tags` too. */
    spans: () =>
      bodies
        .flatMap((body) => JSON.parse(body).resourceSpans)
        .flatMap(({ resource, scopeSpans }) =>
          scopeSpans.flatMap(({ spans }) =>
            spans.map((span) => ({
              ...span,
              service: plain(resource.attributes)["service.name"],
              tags: plain(span.attributes),
            })),
          ),
        ),
  };
  return receiver;
}
