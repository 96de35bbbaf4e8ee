import { ObjectNotFoundException } from 'mortise/addons/commons';
import type { Paging } from 'mortise/addons/organization';
import { escapeLike, foldText, type Database, type SqlParam } from 'mortise/addons/persistence';
import { idOf, limitAndOffset, type Id } from '../arguments.js';
import type { SpaceAccess } from './space-access.js';
import type { Space } from './space.js';

export const SPACE_FILTERS = ['all', 'member', 'manager', 'redactor'] as const;

export interface SpaceQuery extends Paging {
  /** Words that the name or description must hold, ignoring case and accents. */
  readonly query?: string;
  /** All that the user can see (the default), or those of theirs where they are a member, manage, or can redact. */
  readonly filter?: (typeof SPACE_FILTERS)[number];
}

const SELECT_SPACES = `SELECT s.SPACE_ID AS id, s.SPACE_ID AS identityId, s.PRETTY_NAME AS prettyName,
  s.DISPLAY_NAME AS displayName, s.DESCRIPTION AS description, s.GROUP_ID AS groupId, s.VISIBILITY AS visibility,
  s.CREATED_DATE AS createdDate,
  EXISTS (SELECT 1 FROM ORG_MEMBERSHIPS r WHERE r.GROUP_ID = s.GROUP_ID AND r.TYPE = 'redactor') AS hasRedactors
  FROM SOC_SPACES s`;

const noSuchSpace = (id: Id): Error => new ObjectNotFoundException(`There is no space ${id}.`);

/** The reading half of the SpaceService. Nothing is cached, so no right outlives its loss on any server. */
export abstract class SpaceFinder {
  constructor(protected readonly db: Database) {}

  async getSpaceById(id: Id): Promise<Space | undefined> {
    return (await this.#select('s.SPACE_ID = ?', [idOf(id)]))[0];
  }

  async getSpaceByGroupId(groupId: string): Promise<Space | undefined> {
    return (await this.#select('s.GROUP_ID = ?', [groupId]))[0];
  }

  async getSpaceByPrettyName(prettyName: string): Promise<Space | undefined> {
    return (await this.#select('s.PRETTY_NAME = ?', [prettyName]))[0];
  }

  async requireSpace(id: Id): Promise<Space> {
    const space = await this.getSpaceById(id);
    if (!space) throw noSuchSpace(id);
    return space;
  }

  /** By id or pretty name. A hidden space is as missing to outsiders as one that never was. */
  async requireVisibleSpace(idOrName: Id, access: SpaceAccess): Promise<Space> {
    const space = await (idOf(idOrName) ? this.getSpaceById(idOrName) : this.getSpaceByPrettyName(String(idOrName)));
    if (!space || !access.canSee(space)) throw noSuchSpace(idOrName);
    return space;
  }

  async getSpacesByIds(ids: Iterable<Id>): Promise<Map<number, Space>> {
    const spaces = await this.#select('s.SPACE_ID IN (?)', [[...new Set([...ids].map(idOf))]]);
    return new Map(spaces.map((space) => [space.id, space]));
  }

  /** By name. A super manager too gets only those that they are in. */
  getMemberSpaces(access: SpaceAccess): Promise<Space[]> {
    return this.#select('s.GROUP_ID IN (?) ORDER BY s.FOLDED_TEXT, s.SPACE_ID', [access.identity.groupIds()]);
  }

  /** By name. */
  async listSpaces(access: SpaceAccess, query: SpaceQuery = {}): Promise<{ spaces: Space[]; size: number }> {
    if (access.isAnonymous) return { spaces: [], size: 0 };
    const words = (foldText(query.query ?? '').match(/\S+/g) ?? []).slice(0, 20);
    const showsAll = (query.filter ?? 'all') === 'all';
    const listed = !showsAll ? [] : ['public', 'private', ...(access.isSuperManager ? ['hidden'] : [])];
    const where = [
      '(s.VISIBILITY IN (?) OR s.GROUP_ID IN (?))',
      ...words.map(() => "s.FOLDED_TEXT LIKE ? ESCAPE '\\'"),
    ].join(' AND ');
    const params = [
      listed,
      await this.#groupsOf(access, query.filter),
      ...words.map((word) => `%${escapeLike(word)}%`),
    ];
    const page = `${where} ORDER BY s.FOLDED_TEXT, s.SPACE_ID LIMIT ? OFFSET ?`;
    return {
      spaces: await this.#select(page, [...params, ...limitAndOffset(query)]),
      size: (await this.db.queryValue<number>(`SELECT COUNT(*) FROM SOC_SPACES s WHERE ${where}`, params)) ?? 0,
    };
  }

  async #groupsOf(access: SpaceAccess, filter: SpaceQuery['filter']): Promise<string[]> {
    if (filter !== 'redactor') return access.identity.groupIds(filter === 'manager' ? 'manager' : '*');
    return (await this.getMemberSpaces(access))
      .filter((space) => access.canRedact(space))
      .map((space) => space.groupId);
  }

  async #select(where: string, params: SqlParam[]): Promise<Space[]> {
    const rows = await this.db.query<Space>(`${SELECT_SPACES} WHERE ${where}`, params);
    // The database gives a computed truth as 1 or 0.
    return rows.map((row) => ({ ...row, hasRedactors: Boolean(row.hasRedactors) }));
  }
}
