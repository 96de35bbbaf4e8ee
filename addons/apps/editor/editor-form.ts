import { Refusal } from 'mortise/addons/commons';
import {
  alert,
  attributes,
  badge,
  hiddenField,
  html,
  icon,
  type Content,
  type Html,
  type PortletRequest,
} from 'mortise/addons/portal';
import { entitle } from '../markup/parts.js';
import { languageName, tagOf } from '../screens/languages.js';
import type { Manuscript, Wording } from './manuscript.js';

const MAX_TITLE = 500;

/** What assets/autosave.js may have to say. */
const MESSAGES = ['ready', 'unsaved', 'saving', 'saved', 'failed', 'offline', 'signedOut', 'tooLarge', 'fileRefused'];

export function editorForm(request: PortletRequest, manuscript: Manuscript): Html {
  const { draft, lang, files } = manuscript;
  const messages = Object.fromEntries(MESSAGES.map((name) => [name, request.label(`apps.editor.${name}`)]));
  const form = attributes({
    action: request.actionUrl('save'),
    'data-autosave': JSON.stringify(messages),
    'data-unsaved': Boolean(request.failure),
  });
  const isAnothers = draft && draft.savedBy !== request.user.userName && !request.failure;
  request.require('editor', 'autosave');
  return html`<form class="stack editor" method="post" enctype="multipart/form-data" autocomplete="off" ${form}>
    <button class="visually-hidden" tabindex="-1" aria-hidden="true" formnovalidate>
      ${request.label('action.save')}
    </button>
    ${hiddenField('revision', request.typed('revision', manuscript.revision))}
    ${hiddenField('place', manuscript.placeId)}
    <div class="cluster editor-heading">
      <h1>${entitle(request, manuscript.heading)}</h1>
      ${badge(manuscript.placeName, 'accent')} ${lang && badge([icon('globe'), languageName(request, lang)], 'info')}
    </div>
    ${isAnothers && alert('info', request.label('apps.editor.shared', draft.savedByName))}
    <div class="${files ? 'with-aside' : 'stack'}">
      ${textFields(request, manuscript)} ${files && html`<div class="card stack" data-files>${files}</div>`}
    </div>
    ${actionBar(request, manuscript)}
  </form>`;
}

function textFields(request: PortletRequest, manuscript: Manuscript): Html {
  const control = (name: keyof Wording): Html => {
    const placeholder = request.label(`apps.editor.${name}.prompt`);
    return attributes({ name, 'aria-label': request.label(`apps.editor.${name}`), placeholder });
  };
  // Browsers drop the first line break of a textarea.
  const value = (name: keyof Wording): string => `\n${request.typed(name, manuscript[name])}`;
  const title = attributes({ maxlength: MAX_TITLE, required: true, autofocus: !manuscript.title });
  const summary = attributes({ maxlength: manuscript.maxSummary });
  return html`<div class="card card-flush editor-sheet" ${attributes({ lang: tagOf(manuscript.lang) })}>
    <textarea class="editor-title" rows="1" ${control('title')} ${title}>${value('title')}</textarea>
    <textarea class="editor-summary" rows="1" ${control('summary')} ${summary}>${value('summary')}</textarea>
    <textarea data-editor="rich" rows="16" ${control('body')}>${value('body')}</textarea>
  </div>`;
}

function actionBar(request: PortletRequest, { draft, finishLabel }: Manuscript): Html {
  const then = (value: string, label: string, more: Parameters<typeof attributes>[0] = {}): Html =>
    html`<button ${attributes({ class: 'btn', name: 'then', value, formnovalidate: true, ...more })}>${label}</button>`;
  const newTab = (url: string, key: string): Html =>
    html`<a class="btn" href="${url}" target="_blank">${request.label(key)}</a>`;
  const { error } = request.failure ?? {};
  const remedy = (code: string, buttons: Content): Html => {
    const isHidden = !(error instanceof Refusal && error.code === code);
    return html`<div class="cluster" data-remedy="${code}" ${isHidden && 'hidden'}>${buttons}</div>`;
  };
  const discard = {
    class: 'btn btn-quiet btn-danger',
    hidden: !draft?.canDiscard,
    'data-confirm': request.label('apps.editor.discard.confirm'),
  };
  const status = draft && !request.failure && [request.label('apps.editor.saved'), ' · ', request.time(draft.date)];
  return html`<div class="card stack-tight editor-bar">
    <div data-failure hidden>${alert('danger', '')}</div>
    ${remedy('text-changed', [
      newTab(request.urlWith({}), 'apps.editor.seeTheirs'),
      then('overwrite', request.label('apps.editor.overwrite')),
    ])}
    ${remedy('text-gone', then('overwrite', request.label('apps.editor.saveAsNew')))}
    ${remedy('signed-out', newTab(request.signInUrl, 'kept.signIn'))}
    ${remedy('retry', then('', request.label('apps.editor.retry')))}
    <div class="spread">
      <p class="muted small" role="status" data-status>${status}</p>
      <div class="cluster">
        ${then('discard', request.label('apps.editor.discard'), discard)}
        <noscript>${then('', request.label('apps.editor.save'))}</noscript>
        ${then('close', request.label('action.close'))}
        ${then('finish', finishLabel, { class: 'btn btn-primary', formnovalidate: false })}
      </div>
    </div>
  </div>`;
}
