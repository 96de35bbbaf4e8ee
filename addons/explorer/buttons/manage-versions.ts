import { component } from 'mortise';
import { IllegalArgumentException } from 'mortise/addons/commons';
import { Directory } from 'mortise/addons/organization';
import { actionButton, badge, emptyState, html, type Html } from 'mortise/addons/portal';
import { isEditable } from 'mortise/addons/publication';
import type { Version } from 'mortise/addons/repository';
import { ExplorerComponent, type ExplorerContext } from '../context.js';
import { userName } from '../views/markup.js';
import { IS_DOCUMENT, may, type Filter } from './filters.js';

@component('mortise.explorer.ManageVersions')
export class ManageVersions extends ExplorerComponent {
  static description = "Lists a document's versions, and restores one.";

  override readonly icon = 'history';

  override readonly actions = {
    restore: async ({ request, session, node }: ExplorerContext) => {
      const number = request.typed('number');
      if (!/^\d{1,9}$/.test(number)) throw new IllegalArgumentException('number must be the number of a version.');
      await session.restoreVersion(node, Number(number));
      request.flash(request.label('explorer.versions.restored', number));
    },
  };

  constructor(private readonly directory: Directory) {
    super();
  }

  override getFilters(): Filter[] {
    return [IS_DOCUMENT, may('set_property')];
  }

  override async render({ request, session, node }: ExplorerContext): Promise<Html> {
    const versions = await session.versions(node);
    const names = await this.directory.displayNames(versions.map(({ author }) => author));
    const row = ({ number, created, author }: Version): Html => {
      const isLive = String(number) === node.text('publication:liveRevision');
      const confirm = request.label('explorer.versions.question', number);
      return html`<li>
        <div class="grow">
          <strong>${request.label('explorer.versions.number', number)}</strong>
          ${isLive && badge(request.label('explorer.versions.live'), 'success')}
          <p class="muted small">${request.time(created)} · ${userName(request, names, author)}</p>
        </div>
        ${isEditable(node) && actionButton(request, 'restore', request.label('explorer.versions.restore'), { fields: { number }, class: 'btn-small', confirm })}
      </li>`;
    };
    const empty = emptyState({ icon: 'history', title: request.label('explorer.versions.none') });
    return html`<h2>${request.label('UIWorkingArea.label.ManageVersions')}</h2>
      <div class="card card-flush">
        ${
          versions.length > 0
            ? html`<ul class="list">
                ${versions.map(row)}
              </ul>`
            : empty
        }
      </div>`;
  }
}
