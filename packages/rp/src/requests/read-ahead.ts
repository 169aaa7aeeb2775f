/** Gives the same items, and already makes the next while the caller is busy with one. */
export async function* readAhead<T>(source: AsyncGenerator<T>): AsyncGenerator<T> {
  let next = source.next();
  try {
    for (let item = await next; !item.done; item = await next) {
      next = source.next();
      // The next turn awaits it; until then a failure must not count as unhandled.
      next.catch(() => {});
      yield item.value;
    }
  } finally {
    await source.return(undefined);
  }
}
