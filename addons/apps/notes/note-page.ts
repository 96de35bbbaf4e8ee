import { component } from 'mortise';
import { ARTICLES } from 'mortise/addons/content';
import { LocaleConfigService } from 'mortise/addons/i18n';
import { NotePermissions, NoteService, type Page, type PageNode } from 'mortise/addons/notes';
import { Directory } from 'mortise/addons/organization';
import { Database } from 'mortise/addons/persistence';
import {
  actionButton,
  alert,
  attributes,
  emptyState,
  html,
  icon,
  link,
  type Content,
  type Html,
  type View,
} from 'mortise/addons/portal';
import { buttonLink, byline, moreMenu } from '../markup/parts.js';
import { deleteTranslationButton, languageMenu, translateLinks } from '../markup/translations.js';
import { editing, languageToRead, tagOf } from '../screens/languages.js';
import type { Screen, ScreenActions, Visit } from '../screens/screen.js';
import { newsUrl, notesUrl } from '../screens/urls.js';
import { noteText } from './note-markup.js';
import { NoteTree } from './note-tree.js';
import { Notebooks, titleIn } from './notebooks.js';

@component('mortise.apps.NotePage')
export class NotePage implements Screen {
  static description = "A note as it is read, beside its notebook's tree.";
  static params = {};

  readonly paths = ['#'];

  readonly actions: ScreenActions = {
    delete: (visit) => this.db.transaction(() => this.#delete(visit)),
    deleteTranslation: ({ request, access, id }) =>
      this.db.transaction(async () => {
        await this.permissions.requireNote(id, access, 'canManage');
        await this.notes.deleteTranslation(id, request.typed('lang'), access.username);
        request.flash(request.label('apps.language.deleted'));
        return request.redirect(notesUrl(request, [id]));
      }),
  };

  constructor(
    private readonly db: Database,
    private readonly notes: NoteService,
    private readonly permissions: NotePermissions,
    private readonly notebooks: Notebooks,
    private readonly tree: NoteTree,
    private readonly directory: Directory,
    private readonly locales: LocaleConfigService,
  ) {}

  async show(visit: Visit): Promise<View> {
    const { request, access, id } = visit;
    const page = await this.permissions.requireNote(id, access, 'canView', languageToRead(request));
    if (page.rootName === ARTICLES) return request.redirect(newsUrl(request, page.parentPageId ? [id] : []));
    const { canManage, canViewDrafts } = await this.permissions.rightsOf(page, access);
    const whereabouts = await this.notebooks.enter(visit, page);
    const translations = await this.notes.getLanguages(id);
    const children = await this.tree.childrenOf(visit, page.id, page);
    const title = titleIn(whereabouts.notebook, page);
    const isBlank = !page.content && !page.properties.summary && !page.properties.featuredImageId;
    const isUnwritten = isBlank && page.parentPageId === null;
    const add = buttonLink(notesUrl(request, [id, 'new']), 'plus', request.label('apps.notes.new'), 'btn-primary');
    const invitation = emptyState({
      icon: 'note',
      title: request.label('apps.notes.empty'),
      text: request.label(canManage ? 'apps.notes.empty.write' : 'apps.notes.empty.read'),
    });
    request.setTitle(title);
    return html`<div class="with-sidebar notes note">
      ${await this.tree.render(visit, page, whereabouts, canViewDrafts)}
      <div class="stack">
        ${canViewDrafts && (await this.#pendingNotice(visit, page))}
        <article class="card stack sheet">
          <h1 class="headline" ${attributes({ lang: tagOf(page.lang) })}>${title}</h1>
          <div class="spread sheet-bar">
            ${!isUnwritten && byline(await this.#nameOf(page.author), request.time(page.updatedDate))}
            <div class="cluster">
              ${canManage && add} ${languageMenu(request, page.lang, translations)}
              ${canManage ? this.#tools(visit, page, translations, children) : historyLink(visit, page, 'btn')}
            </div>
          </div>
          ${!isBlank && noteText(request, { ...page, pageId: page.id, versionNumber: page.revision })}
          ${children.length > 0 ? childList(visit, children) : isUnwritten && invitation}
        </article>
      </div>
    </div>`;
  }

  async #pendingNotice({ request, id }: Visit, { lang }: Page): Promise<Content> {
    const draft = await this.notes.getLatestDraftPageByTargetPageAndLang(id, lang);
    const resume = link(notesUrl(request, [id, 'edit'], editing(lang)), request.label('apps.editor.resume'));
    return (
      draft && alert('info', [request.label('apps.editor.pending', await this.#nameOf(draft.author)), ' ', resume])
    );
  }

  #tools(visit: Visit, page: Page, translations: string[], children: PageNode[]): Content {
    const { request, id } = visit;
    const { lang } = page;
    const isRoot = page.parentPageId === null;
    const confirm = request.label(children.length > 0 ? 'apps.notes.delete.confirmAll' : 'apps.notes.delete.confirm');
    const remove = [icon('trash'), request.label('apps.notes.delete')];
    const items = [
      historyLink(visit, page),
      !isRoot && link(notesUrl(request, [id, 'move']), [icon('folder'), request.label('apps.notes.move')]),
      translateLinks(request, this.locales.getLocaleConfigs(), translations),
      (lang !== null || !isRoot) && html`<hr />`,
      deleteTranslationButton(request, lang),
      !isRoot && actionButton(request, 'delete', remove, { class: 'btn-danger', confirm }),
    ];
    const edit = buttonLink(notesUrl(request, [id, 'edit'], editing(lang)), 'edit', request.label('action.edit'));
    return [edit, moreMenu(request, items)];
  }

  async #delete({ request, access, id }: Visit): Promise<View> {
    const page = await this.permissions.requireNote(id, access, 'canManage');
    await this.permissions.checkDescendants(page, access);
    await this.notes.deleteNote(id, access.username);
    request.flash(request.label('apps.notes.deleted', page.title));
    return request.redirect(notesUrl(request, page.parentPageId ? [page.parentPageId] : []));
  }

  async #nameOf(username: string): Promise<string> {
    return (await this.directory.displayNames([username])).get(username) ?? username;
  }
}

function historyLink({ request, id }: Visit, { lang }: Page, classes?: string): Html {
  const href = notesUrl(request, [id, 'history'], editing(lang));
  return html`<a ${attributes({ href, class: classes })}>${icon('history')}${request.label('apps.history.title')}</a>`;
}

function childList({ request }: Visit, children: readonly PageNode[]): Html {
  const entries = children.map(
    ({ id, title }) => html`<li>${link(notesUrl(request, [id]), [icon('note'), title])}</li>`,
  );
  return html`<nav class="side-nav note-children" aria-label="${request.label('apps.notes.children')}">
    <h2 class="nav-heading">${request.label('apps.notes.children')}</h2>
    <ul>
      ${entries}
    </ul>
  </nav>`;
}
