#!/usr/bin/env node
// Calls to a volume that hangs keep their threads, so Node needs more than its four; codec's
// volumes.ts shares them out. Node reads this when it first uses one, and loading an ES module does:
// hence CommonJS.
process.env.UV_THREADPOOL_SIZE ??= "104";

import("../dist/main.js").then(({ main }) => main(process.argv));
