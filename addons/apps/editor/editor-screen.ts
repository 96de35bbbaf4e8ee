import { ObjectNotFoundException } from 'mortise/addons/commons';
import type { Database } from 'mortise/addons/persistence';
import type { PortletRequest, View } from 'mortise/addons/portal';
import { Response } from 'mortise/addons/rest';
import { withTags } from '../markup/tags.js';
import { WordedRefusal, type Screen, type ScreenActions, type Visit } from '../screens/screen.js';
import { editorForm } from './editor-form.js';
import type { Manuscript, Wording } from './manuscript.js';

/**
 * The editor of articles and of notes. Its one form posts the whole text, and in `then` what to do with it: nothing
 * more, `close`, `finish`, `discard` or `overwrite`. The script that autosaves posts the same form.
 */
export abstract class EditorScreen<M extends Manuscript> implements Screen {
  abstract readonly paths: readonly string[];
  readonly actions: ScreenActions = { save: (visit) => this.#save(visit) };

  protected constructor(private readonly db: Database) {}

  /** Both check the right to write. */
  protected abstract open(visit: Visit): Promise<M>;
  protected abstract begin(visit: Visit, placeId: string): Promise<M>;

  /** Saves the draft. */
  protected abstract keep(visit: Visit, manuscript: M, typed: Wording): Promise<M>;
  protected abstract discard(visit: Visit, manuscript: M): Promise<void>;

  /** Does with the saved text what the main button says, and gives the address to go to. */
  protected abstract finish(visit: Visit, manuscript: M): Promise<string>;

  protected changesFiles?(request: PortletRequest): boolean;

  async show(visit: Visit): Promise<View> {
    return editorForm(visit.request, (await this.#current(visit)).manuscript);
  }

  async #save(visit: Visit): Promise<View> {
    const { request } = visit;
    // One transaction, so that nobody saves between the check of the revision and the write.
    const outcome = await this.db.transaction(() => this.#apply(visit));
    if (!request.http.header('accept')?.startsWith('application/json')) {
      return request.redirect(typeof outcome === 'string' ? outcome : outcome.editorUrl);
    }
    if (typeof outcome === 'string') return Response.ok({ location: outcome });
    const { editorUrl: url, revision, draft, files } = outcome;
    const action = request.actionUrl('save', url);
    return Response.ok({ url, action, revision, canDiscard: draft?.canDiscard ?? false, files: files?.toString() });
  }

  /** Gives the address to leave for, or the text to go on with. */
  async #apply(visit: Visit): Promise<M | string> {
    const { request } = visit;
    const then = request.typed('then');
    const { manuscript, isGone } = await this.#current(visit);
    if (then === 'discard' && (isGone || !manuscript.draft)) return manuscript.exitUrl;
    if (then !== 'overwrite') {
      if (isGone) throw new WordedRefusal(request, 409, 'text-gone');
      if (request.typed('revision') !== manuscript.revision) throw new WordedRefusal(request, 409, 'text-changed');
    }
    if (then === 'discard') {
      await this.discard(visit, manuscript);
      request.flash(request.label('apps.editor.discarded'));
      return manuscript.exitUrl;
    }

    const typed = wordingIn(request, manuscript);
    if (then === 'finish' && !typed.title) throw new WordedRefusal(request, 400, 'no-title');
    const isChanged = differs(typed, manuscript) || this.changesFiles?.(request);
    const kept = isChanged ? await this.keep(visit, manuscript, typed) : manuscript;
    if (then === 'finish') return this.finish(visit, kept);
    if (then !== 'close') return kept;
    if (kept.draft) request.flash(request.label('apps.editor.kept'));
    return kept.exitUrl;
  }

  async #current(visit: Visit): Promise<{ manuscript: M; isGone: boolean }> {
    try {
      return { manuscript: await this.open(visit), isGone: false };
    } catch (error) {
      const placeId = visit.request.typed('place');
      if (!(error instanceof ObjectNotFoundException) || !placeId) throw error;
      return { manuscript: await this.begin(visit, placeId), isGone: true };
    }
  }
}

function wordingIn(request: PortletRequest, before: Wording): Wording {
  const typed = (name: keyof Wording): string => request.typed(name, before[name]).replaceAll('\r\n', '\n');
  return { title: typed('title').trim(), summary: typed('summary').trim(), body: withTags(typed('body')) };
}

const differs = (typed: Wording, { title, summary, body }: Wording): boolean =>
  typed.title !== title || typed.summary !== summary || (typed.body !== body && typed.body !== withTags(body));
