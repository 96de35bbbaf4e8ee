import { component } from 'mortise';
import { SignInView, type SignInForm } from 'mortise/addons/organization';
import type { RestRequest } from 'mortise/addons/rest';
import { html } from '../markup/html.js';
import { alert } from '../markup/widgets.js';
import { siteAddress } from '../portlet/urls.js';
import { Documents } from './documents.js';
import { Visits } from './visits.js';

@component('mortise.portal.PortalSignInView')
export class PortalSignInView extends SignInView {
  static description = 'The sign-in page, in the skin and language of the site that it leads back to.';
  static params = {};

  constructor(
    private readonly visits: Visits,
    private readonly documents: Documents,
  ) {
    super();
  }

  render(form: SignInForm, http: RestRequest): string {
    const visit = this.visits.as(http, undefined, {}, form.initialURI.replace(/[?#].*/s, ''));
    const label = (key: string): string => visit.labels.format(`signIn.${key}`);
    const body = html`<main class="sign-in">
      <a class="brand" href="${siteAddress(http.sitePath, visit.portal)}">
        <span class="brand-mark"></span>${visit.siteTitle}
      </a>
      <form class="card stack" method="post" action="${form.action}">
        <h1>${label('title')}</h1>
        ${form.error && alert('danger', label(form.error))}
        <input type="hidden" name="initialURI" value="${form.initialURI}" />
        <div class="field">
          <label for="username">${label('userName')}</label>
          <input
            id="username"
            name="username"
            value="${form.userName}"
            autocomplete="username"
            autocapitalize="none"
            spellcheck="false"
            required
            ${!form.userName && 'autofocus'}
          />
        </div>
        <div class="field">
          <label for="password">${label('password')}</label>
          <input
            id="password"
            name="password"
            type="password"
            autocomplete="current-password"
            required
            ${form.userName && 'autofocus'}
          />
        </div>
        <label class="check"><input type="checkbox" name="rememberme" value="true" /> ${label('remember')}</label>
        <button class="btn btn-primary">${label('submit')}</button>
        ${form.provider && html`<a class="btn" href="${form.provider.url}">${form.provider.label}</a>`}
      </form>
    </main>`;
    return this.documents.markup(visit, { title: label('title'), body }).toString();
  }
}
