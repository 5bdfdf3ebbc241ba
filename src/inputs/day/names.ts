/** A day's inputs. Each name starts its file's name, and is its flag and its option. assembly/inputs.ts describes them. */
// prettier-ignore
export const INPUT_NAMES = ['trades', 'books', 'orders', 'prior', 'indicators', 'instruments', 'given', 'overrides', 'exclusions', 'finals', 'closures', 'informants', 'index_values', 'events', 'positions', 'accepted'] as const;

export type InputName = (typeof INPUT_NAMES)[number];
