import { component } from 'mortise';
import { ObjectNotFoundException } from 'mortise/addons/commons';
import { NotePermissions, NoteService, type DraftPage, type NoteProperties, type Page } from 'mortise/addons/notes';
import { Directory } from 'mortise/addons/organization';
import { Database } from 'mortise/addons/persistence';
import { EditorScreen } from '../editor/editor-screen.js';
import type { Manuscript, Wording } from '../editor/manuscript.js';
import { editing, languageToEdit, reading } from '../screens/languages.js';
import type { Visit } from '../screens/screen.js';
import { notesUrl } from '../screens/urls.js';
import { Notebooks, titleIn } from './notebooks.js';

const MAX_SUMMARY = 2_000;

interface NoteManuscript extends Manuscript {
  /** The note that it changes, or the parent of a new one. */
  readonly page: Page;
  readonly isNew: boolean;
  /** Of the note in that language, or 0 if the text replaces nothing. */
  readonly pageRevision: number;
  readonly draftId?: number;
  readonly properties: NoteProperties;
}

@component('mortise.apps.NoteEditor')
export class NoteEditor extends EditorScreen<NoteManuscript> {
  static description = 'The editor of notes and their drafts.';
  static params = {};

  readonly paths = ['#/new', 'drafts/#', '#/edit'];

  constructor(
    db: Database,
    private readonly notes: NoteService,
    private readonly permissions: NotePermissions,
    private readonly notebooks: Notebooks,
    private readonly directory: Directory,
  ) {
    super(db);
  }

  protected async open(visit: Visit): Promise<NoteManuscript> {
    const { request, access, path, id } = visit;
    if (path === '#/new') return this.begin(visit, id);
    if (path === 'drafts/#') {
      const draft = await this.permissions.requireDraft(id, access, 'canManage');
      if (!draft.newPage) throw new ObjectNotFoundException(`The draft ${id} is of a note that exists.`);
      return this.#withDraft(visit, await this.begin(visit, String(draft.parentPageId)), draft);
    }
    const lang = languageToEdit(request);
    const page = await this.permissions.requireNote(id, access, 'canManage', lang);
    const blank = await this.#blank(visit, page);
    const isTranslated = (await this.notes.getLanguages(id)).length > 0;
    const pageRevision = page.lang === lang ? page.revision : 0;
    const manuscript = {
      ...blank,
      ...wordingOf(page),
      title: titleIn(blank.placeName, page),
      isNew: false,
      lang,
      pageRevision,
      revision: String(pageRevision),
      placeId: page.parentPageId ?? page.id,
      heading: request.label(lang ? 'apps.notes.translate' : 'apps.notes.edit'),
      editorUrl: notesUrl(request, [id, 'edit'], editing(lang)),
      exitUrl: notesUrl(request, [id], reading(lang, isTranslated)),
    };
    const draft = await this.notes.getLatestDraftPageByTargetPageAndLang(id, lang);
    return draft ? this.#withDraft(visit, manuscript, draft) : manuscript;
  }

  protected async begin(visit: Visit, parentId: string): Promise<NoteManuscript> {
    return this.#blank(visit, await this.permissions.requireNote(parentId, visit.access, 'canManage'));
  }

  protected async keep(visit: Visit, manuscript: NoteManuscript, typed: Wording): Promise<NoteManuscript> {
    const { page, isNew, draftId, lang } = manuscript;
    const draft = await this.notes.saveDraft({
      ...(isNew ? { id: draftId, parentPageId: page.id } : { targetPageId: page.id, lang }),
      author: visit.access.username,
      title: typed.title,
      content: typed.body,
      properties: { ...manuscript.properties, summary: typed.summary },
    });
    return this.#withDraft(visit, manuscript, draft);
  }

  protected async discard(_: Visit, { draftId }: NoteManuscript): Promise<void> {
    if (draftId) await this.notes.removeDraftById(draftId);
  }

  protected async finish(visit: Visit, manuscript: NoteManuscript): Promise<string> {
    const { request, access } = visit;
    const { page, isNew, title, body: content, properties, lang, exitUrl } = manuscript;
    const text = { author: access.username, title, content, properties };
    const { id } = isNew
      ? await this.notes.createNote({ id: page.wikiId }, page, text)
      : await this.notes.updateNote(page.id, { ...text, lang });
    await this.discard(visit, manuscript);
    request.flash(request.label('apps.notes.saved'));
    return isNew ? notesUrl(request, [id]) : exitUrl;
  }

  async #blank(visit: Visit, page: Page): Promise<NoteManuscript> {
    const { request } = visit;
    return {
      ...{
        page,
        isNew: true,
        pageRevision: 0,
        title: '',
        summary: '',
        body: '',
        properties: {},
        revision: '',
        lang: null,
      },
      placeId: page.id,
      placeName: (await this.notebooks.enter(visit, page)).notebook,
      heading: request.label('apps.notes.new'),
      finishLabel: request.label('apps.notes.save'),
      maxSummary: MAX_SUMMARY,
      editorUrl: notesUrl(request, [page.id, 'new']),
      exitUrl: notesUrl(request, [page.id]),
    };
  }

  async #withDraft({ request }: Visit, manuscript: NoteManuscript, draft: DraftPage): Promise<NoteManuscript> {
    const { id, author: savedBy, updatedDate: date } = draft;
    const savedByName = (await this.directory.displayNames([savedBy])).get(savedBy) ?? savedBy;
    return {
      ...manuscript,
      ...wordingOf(draft),
      draftId: id,
      draft: { savedBy, savedByName, date, canDiscard: true },
      revision: [manuscript.pageRevision, id, draft.revision].join('.'),
      editorUrl: draft.newPage ? notesUrl(request, ['drafts', id]) : manuscript.editorUrl,
    };
  }
}

function wordingOf({ title, content, properties }: Page | DraftPage): Wording & Pick<Page, 'properties'> {
  return { title, body: content, summary: properties.summary ?? '', properties };
}
