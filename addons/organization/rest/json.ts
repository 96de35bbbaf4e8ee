import type { Page, Paging, User } from '../model.js';

export const OFFSET = { type: 'int', min: 0, default: 0 } as const;
export const LIMIT = { type: 'int', min: 0, max: 1000, default: 100 } as const;

export interface PageJson<T> extends Paging {
  readonly entities: T[];
  readonly size: number;
}

export type UserJson = Omit<User, 'identityId'> & { readonly identityId: string };

export function pageJson<T>({ items, size }: Page<T>, { offset, limit }: Paging): PageJson<T> {
  return { entities: items, offset, limit, size };
}

export const userJson = (user: User): UserJson => ({ ...user, identityId: String(user.identityId) });
