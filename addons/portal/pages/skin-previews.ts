import { component } from 'mortise';
import {
  Context,
  GET,
  Path,
  PathParam,
  RestRequest,
  SiteRoot,
  SkipAuthentication,
  type Reply,
} from 'mortise/addons/rest';
import { html } from '../markup/html.js';
import { SkinService } from '../skins/skin-service.js';
import { Documents } from './documents.js';
import { noSuchPage } from './page-finder.js';
import { Visits } from './visits.js';

@component('mortise.portal.SkinPreviews')
@SiteRoot
@SkipAuthentication
export class SkinPreviews {
  static description = 'A small page in each skin, which the skin chooser shows in a frame.';
  static params = {};

  constructor(
    private readonly skins: SkinService,
    private readonly visits: Visits,
    private readonly documents: Documents,
  ) {}

  @GET
  @Path('portal/skins/{skin}/preview')
  preview(@Context http: RestRequest, @PathParam('skin') skin: string): Reply {
    if (!this.skins.getAvailableSkinNames().includes(skin)) throw noSuchPage();
    const visit = { ...this.visits.as(http), skin };
    const label = (key: string): string => visit.labels.format(key);
    const body = html`<div class="UIPortal skin-sample">
      <header class="banner">
        <span class="brand"><span class="brand-mark"></span>${visit.siteTitle}</span>
      </header>
      <main class="UIPageBody">
        <div class="card stack">
          <h1 class="card-title">${label('preview.title')}</h1>
          <p class="muted">${label('preview.text')}</p>
          <div class="cluster">
            <span class="btn btn-primary">${label('action.save')}</span>
            <span class="btn">${label('action.cancel')}</span>
          </div>
        </div>
      </main>
    </div>`;
    return this.documents.reply(visit, { title: skin, body });
  }
}
