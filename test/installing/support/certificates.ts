import { join } from "node:path";
import { scratchFolder } from "../../support/scratch.js";
import { run } from "./programs.js";

/** A new authority, and a certificate from it for this machine that serves clients too. */
export async function makeCertificates(names = "DNS:localhost,IP:127.0.0.1") {
  const folder = await scratchFolder();
  const request = (words) =>
    run("openssl", `req -x509 -newkey rsa:2048 -nodes -days 2 ${words}`.split(" "), {
      cwd: folder,
    });
  await request("-subj /CN=authority -keyout ca.key -out ca.pem");
  await request(
    `-subj /CN=localhost -keyout key.pem -out cert.pem -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=${names}`,
  );
  return Object.fromEntries(["ca", "cert", "key"].map((n) => [n, join(folder, `${n}.pem`)]));
}
