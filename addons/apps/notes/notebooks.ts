import { component } from 'mortise';
import { HOME, NotePermissions, NoteService, type Page, type PageNode } from 'mortise/addons/notes';
import { SpaceService } from 'mortise/addons/social';
import type { Visit } from '../screens/screen.js';
import { notesUrl } from '../screens/urls.js';

type Wiki = Pick<Page, 'spaceId' | 'wikiType' | 'wikiOwner'>;

/** Where a note is. */
export interface Whereabouts {
  /** The name of its wiki. */
  readonly notebook: string;
  /** From the root to the note, without those that the user may not read. */
  readonly path: readonly PageNode[];
}

/** Every wiki's first page is called Home, in any language. Until it is retitled it goes by its notebook's name. */
export const titleIn = (notebook: string, { title, parentPageId }: Pick<Page, 'title' | 'parentPageId'>): string =>
  parentPageId === null && title === HOME ? notebook : title;

@component('mortise.apps.Notebooks')
export class Notebooks {
  static description = 'Names the wikis of spaces and users, and says where in one a note is.';
  static params = {};

  constructor(
    private readonly notes: NoteService,
    private readonly permissions: NotePermissions,
    private readonly spaces: SpaceService,
  ) {}

  /** Gives a function that names any of these wikis. */
  async namesOf({ request, access }: Visit, wikis: readonly Wiki[]): Promise<(wiki: Wiki) => string> {
    const spaces = await this.spaces.getSpacesByIds(wikis.map(({ spaceId }) => spaceId));
    return ({ spaceId, wikiType, wikiOwner }) =>
      wikiType === 'user' && wikiOwner === access.username
        ? request.label('apps.notes.mine')
        : (spaces.get(spaceId)?.displayName ?? wikiOwner);
  }

  async locate(visit: Visit, page: Page): Promise<Whereabouts> {
    const path = await this.notes.getBreadcrumb(page.id, visit.request.locale.locale);
    return {
      notebook: (await this.namesOf(visit, [page]))(page),
      path: await this.permissions.filter(path, page, visit.access, 'canView'),
    };
  }

  /** Also adds the way to the note, itself included, to the breadcrumbs. */
  async enter(visit: Visit, page: Page): Promise<Whereabouts> {
    const { request } = visit;
    const whereabouts = await this.locate(visit, page);
    for (const node of whereabouts.path) {
      request.addCrumb(titleIn(whereabouts.notebook, node), notesUrl(request, [node.id]));
    }
    return whereabouts;
  }

  /** The first page of a space's wiki, or without a space of the user's own. A wiki is made when it is first opened. */
  async homeIdOf({ access }: Visit, spaceId?: string): Promise<number> {
    if (!spaceId) return (await this.permissions.openWiki('user', access.username, access)).homeId;
    const { groupId } = await this.spaces.requireVisibleSpace(spaceId, access);
    return (await this.permissions.openWiki('group', groupId, access)).homeId;
  }
}
