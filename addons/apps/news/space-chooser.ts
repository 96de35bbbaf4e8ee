import { component } from 'mortise';
import { html, type View } from 'mortise/addons/portal';
import { entitle, pageHeader } from '../markup/parts.js';
import { WordedRefusal, type Screen, type Visit } from '../screens/screen.js';
import { newsUrl } from '../screens/urls.js';
import { spaceTile } from '../spaces/space-markup.js';
import { Newsroom } from './newsroom.js';

@component('mortise.apps.SpaceChooser')
export class SpaceChooser implements Screen {
  static description = 'Asks which space a new article is for, since its draft cannot move.';
  static params = {};

  readonly paths = ['new'];

  constructor(private readonly newsroom: Newsroom) {}

  async show({ request, access }: Visit): Promise<View> {
    if (access.isAnonymous) throw new WordedRefusal(request, 403, 'illegal-access');
    const spaces = await this.newsroom.writableSpaces(access);
    const urlOf = (id: number): string => newsUrl(request, ['new', id]);
    if (spaces.length === 1) return request.redirect(urlOf(spaces[0]!.id));
    const title = entitle(request, request.label('apps.news.new'));
    return html`<div class="stack">
      ${pageHeader(title, spaces.length > 0 && request.label('apps.news.chooseSpace'))}
      ${
        spaces.length > 0
          ? html`<div class="grid">${spaces.map((space) => spaceTile(space, urlOf(space.id)))}</div>`
          : html`<div class="card">${await this.newsroom.noSpace(request, access)}</div>`
      }
    </div>`;
  }
}
