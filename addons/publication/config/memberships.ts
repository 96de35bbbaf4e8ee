/** In place of a membership: only the system reaches the state. */
export const AUTOMATIC = 'automatic';

export const faultOfMembership = (text: string): string | undefined =>
  /^([^:/,;]+:\/[^:,;]+)?$/.test(text)
    ? undefined
    : `"${text}" is not one membership, such as author:/platform/web-contributors.`;

/** The configuration may give one, several or both. */
export const listOf = (one: string | undefined, several: readonly string[] | undefined): string[] =>
  [one ?? '', ...(several ?? [])].filter(Boolean);
