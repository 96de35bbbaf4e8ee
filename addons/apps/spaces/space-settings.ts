import { component } from 'mortise';
import { Database } from 'mortise/addons/persistence';
import { field, formActions, html, icon, type Html, type PortletRequest, type View } from 'mortise/addons/portal';
import { SpacesAdministrationService, SpaceService, type NewSpace, type Space } from 'mortise/addons/social';
import { choice } from '../markup/choice.js';
import { entitle, pageHeader } from '../markup/parts.js';
import { WordedRefusal, type Screen, type ScreenActions, type Visit } from '../screens/screen.js';
import { newsUrl, spacesUrl } from '../screens/urls.js';
import { spaceFrame } from './space-markup.js';

const VISIBILITIES = ['public', 'private', 'hidden'] as const;

@component('mortise.apps.SpaceSettings')
export class SpaceSettings implements Screen {
  static description = 'Creates a space, and lets its managers change or delete it.';
  static params = {};

  readonly paths = ['new', '#/settings'];

  readonly actions: ScreenActions = {
    create: (visit) => this.#create(visit),
    save: (visit) =>
      this.db.transaction(async () => {
        await this.spaces.updateSpace((await this.#managed(visit)).id, spaceIn(visit.request));
        visit.request.flash(visit.request.label('apps.spaces.saved'));
      }),
    delete: (visit) => this.db.transaction(() => this.#delete(visit)),
  };

  constructor(
    private readonly db: Database,
    private readonly spaces: SpaceService,
    private readonly administration: SpacesAdministrationService,
  ) {}

  async show(visit: Visit): Promise<Html> {
    const { request } = visit;
    if (visit.path === 'new') {
      this.#requireCreator(visit);
      const header = pageHeader(
        entitle(request, request.label('apps.spaces.new')),
        request.label('apps.spaces.empty.text'),
      );
      return html`<div class="stack narrow">${header}${spaceForm(request)}</div>`;
    }
    const space = await this.#managed(visit);
    const content = html`<div class="with-aside">
      ${spaceForm(request, space)}
      <form class="card stack" method="post" action="${request.actionUrl('delete')}">
        <h2 class="card-title">${request.label('apps.spaces.delete')}</h2>
        <p class="muted">${request.label('apps.spaces.delete.text')}</p>
        ${field(request, { name: 'sure', type: 'checkbox', label: request.label('apps.spaces.delete.sure'), required: true })}
        <button class="btn btn-danger">${icon('trash')}${request.label('apps.spaces.delete')}</button>
      </form>
    </div>`;
    return spaceFrame(visit, space, content);
  }

  async #create(visit: Visit): Promise<View> {
    const { request, access } = visit;
    this.#requireCreator(visit);
    const { id, displayName } = await this.spaces.createSpace(spaceIn(request), access.username);
    request.flash(request.label('apps.spaces.created', displayName));
    const isForArticle = request.query.get('then') === 'write';
    return request.redirect(isForArticle ? newsUrl(request, ['new', id]) : spacesUrl(request, [id]));
  }

  async #delete(visit: Visit): Promise<View> {
    const { request } = visit;
    const { id, displayName } = await this.#managed(visit);
    if (!request.form.has('sure')) throw new WordedRefusal(request, 400, 'not-confirmed');
    await this.spaces.deleteSpace(id);
    request.flash(request.label('apps.spaces.deleted', displayName));
    return request.redirect(spacesUrl(request));
  }

  #requireCreator({ request, access }: Visit): void {
    if (!this.administration.canCreateSpace(access.identity)) throw new WordedRefusal(request, 403, 'no-new-spaces');
  }

  async #managed({ request, access, id }: Visit): Promise<Space> {
    const space = await this.spaces.requireVisibleSpace(id, access);
    if (!access.canManage(space)) throw new WordedRefusal(request, 403, 'illegal-access');
    return space;
  }
}

function spaceIn(request: PortletRequest): NewSpace {
  const displayName = request.typed('name').trim();
  if (!displayName) throw new WordedRefusal(request, 400, 'no-name');
  const visibility = VISIBILITIES.find((known) => known === request.typed('visibility'));
  return { displayName, description: request.typed('description').replaceAll('\r\n', '\n'), visibility };
}

function spaceForm(request: PortletRequest, space?: Space): Html {
  const label = (key: string): string => request.label(`apps.spaces.${key}`);
  const chosen = request.typed('visibility', space?.visibility ?? 'private');
  const visibilities = VISIBILITIES.map((value) => {
    const key = `visibility.${value}`;
    return choice({
      name: 'visibility',
      value,
      label: label(key),
      hint: label(`${key}.hint`),
      checked: value === chosen,
    });
  });
  return html`<form class="card stack" method="post" action="${request.actionUrl(space ? 'save' : 'create')}">
    ${field(request, {
      name: 'name',
      label: label('name'),
      value: space?.displayName,
      required: true,
      attributes: { maxlength: 200, autofocus: !space, autocomplete: 'off' },
    })}
    ${field(request, {
      name: 'description',
      type: 'textarea',
      label: label('purpose'),
      value: space?.description,
      attributes: { rows: 3, maxlength: 2000 },
    })}
    <fieldset class="choices">
      <legend>${label('visibility')}</legend>
      ${visibilities}
    </fieldset>
    ${formActions(request, request.label(space ? 'action.save' : 'action.create'), space ? undefined : spacesUrl(request))}
  </form>`;
}
