import { setFlagsFromString } from "node:v8";

/** By how many percent the heap may grow before V8 collects all its garbage. */
const GROWTH = { usual: 40, roomy: 100 };

let isLimited = false;
let roomyWork = 0;

function applyGrowth(): void {
  const percent = roomyWork > 0 ? GROWTH.roomy : GROWTH.usual;
  if (isLimited) setFlagsFromString(`--heap-growing-percent=${percent}`);
}

/** V8 would let garbage reach four times the live heap, so memory would grow with a list's length. */
export function limitHeapGrowth(): void {
  isLimited = true;
  applyGrowth();
}

/**
 * For work that holds whole pages of records while it waits for PostgreSQL. They outlive V8's cheap
 * collections, so under the usual limit every few pages would cause a full one.
 */
export async function withRoomyHeap<T>(work: () => Promise<T>): Promise<T> {
  if (++roomyWork === 1) applyGrowth();
  try {
    return await work();
  } finally {
    if (--roomyWork === 0) applyGrowth();
  }
}
