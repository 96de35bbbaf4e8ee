import { component } from 'mortise';
import { NewsService } from 'mortise/addons/content';
import { actionButton, avatar, emptyState, html, icon, link, type Content, type Html } from 'mortise/addons/portal';
import { SpaceService, type Space, type SpaceMember } from 'mortise/addons/social';
import { buttonLink, moreMenu } from '../markup/parts.js';
import { Newsroom } from '../news/newsroom.js';
import { teasers } from '../news/teasers.js';
import type { Screen, ScreenActions, Visit } from '../screens/screen.js';
import { newsUrl, notesUrl, spacesUrl } from '../screens/urls.js';
import { spaceFrame } from './space-markup.js';

const SHOWN = 6;

@component('mortise.apps.SpacePage')
export class SpacePage implements Screen {
  static description = "A space's latest articles and its members, or for an outsider the way in.";
  static params = {};

  readonly paths = ['#'];

  readonly actions: ScreenActions = {
    join: async ({ request, access, id }) => {
      await this.spaces.grantRole(id, access.username, 'member', access);
      request.flash(request.label('apps.spaces.joined'));
    },
    leave: async ({ request, access, id }) => {
      await this.spaces.revokeRole(id, access.username, 'member', access);
      request.flash(request.label('apps.spaces.left'));
      return request.redirect(spacesUrl(request));
    },
  };

  constructor(
    private readonly spaces: SpaceService,
    private readonly news: NewsService,
    private readonly newsroom: Newsroom,
  ) {}

  async show(visit: Visit): Promise<Html> {
    const { request, access, id } = visit;
    const space = await this.spaces.requireVisibleSpace(id, access);
    if (!access.canView(space)) return spaceFrame(visit, space, doorway(visit, space));
    const leave = actionButton(request, 'leave', [icon('sign-out'), request.label('apps.spaces.leave')], {
      class: 'btn-danger',
      confirm: request.label('apps.spaces.leave.confirm'),
    });
    const buttons = [
      await this.newsroom.writeButton(request, access, space),
      buttonLink(notesUrl(request, ['spaces', id]), 'note', request.label('apps.notes.title')),
      access.isMember(space) ? moreMenu(request, leave) : joinButton(visit),
    ];
    const content = html`<div class="with-aside">
      <section class="card stack-tight">
        <h2 class="card-title">${request.label('apps.news.latest')}</h2>
        ${await this.#articles(visit, space)}
      </section>
      ${await this.#members(visit, space)}
    </div>`;
    return spaceFrame(visit, space, content, buttons);
  }

  async #articles({ request, access }: Visit, space: Space): Promise<Content> {
    const query = { spaces: [space.id], onlySpaces: true, limit: SHOWN, lang: request.locale.locale };
    const { news } = await this.news.listNews(access, query);
    if (news.length === 0) return this.newsroom.nothingYet(request, access, space);
    const all = link(newsUrl(request, [], { space: space.id }), request.label('apps.news.all'));
    return [teasers(request, news, 'rows'), html`<p class="window-footer">${all}</p>`];
  }

  async #members({ request, access }: Visit, space: Space): Promise<Html> {
    const { members, size } = await this.spaces.getMembers(space, { limit: SHOWN });
    const entry = ({ fullname }: SpaceMember): Html =>
      html`<li>${avatar(fullname)}<span class="truncate">${fullname}</span></li>`;
    const more = request.label(access.canManage(space) ? 'apps.spaces.members.manage' : 'apps.spaces.members.all');
    return html`<section class="card stack-tight">
      <h2 class="card-title">${request.plural('apps.spaces.members.count', size)}</h2>
      <ul class="list">
        ${members.map(entry)}
      </ul>
      <p class="window-footer">${link(spacesUrl(request, [space.id, 'members']), more)}</p>
    </section>`;
  }
}

const joinButton = ({ request }: Visit, classes?: string): Html =>
  actionButton(request, 'join', [icon('plus'), request.label('apps.spaces.join')], { class: classes });

function doorway(visit: Visit, { visibility }: Space): Html {
  const isOpen = visibility === 'public';
  return html`<div class="card">
    ${emptyState({
      icon: isOpen ? 'users' : 'lock',
      title: visit.request.label('apps.spaces.outside'),
      text: visit.request.label(`apps.spaces.outside.${visibility}`),
      action: isOpen && joinButton(visit, 'btn-primary'),
    })}
  </div>`;
}
