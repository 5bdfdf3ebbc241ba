/** The map's value for the key, made and stored on first use. */
export function ensure<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** Orders by code unit, so that output does not depend on the machine's locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The first item with the lowest score. */
export function minBy<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  return items.toSorted((a, b) => score(a) - score(b))[0];
}

const MOST_REMEMBERED = 20_000;
/** For results that are asked for again within a few trading days or never, and are best collected young. */
export const RECENT = 2000;

/** Remembers recent results, for a pure function that meets the same few arguments again and again. */
export function memoized<A, V>(
  compute: (argument: A) => V,
  keyOf: (argument: A) => unknown = (argument) => argument,
  most = MOST_REMEMBERED,
): (argument: A) => V {
  const results = new Map<unknown, V>();
  return (argument) => {
    const key = keyOf(argument);
    let result = results.get(key);
    if (result === undefined) {
      if (results.size >= most) results.clear();
      results.set(key, (result = compute(argument)));
    }
    return result;
  };
}
