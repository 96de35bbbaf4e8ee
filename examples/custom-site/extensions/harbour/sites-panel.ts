import { component } from 'mortise';
import { UIAbstractManagerComponent, type AdminContext } from 'mortise/addons/admin';
import { html, UserPortalConfigService } from 'mortise/addons/portal';

@component('org.example.harbour.SitesPanel')
export class SitesPanel extends UIAbstractManagerComponent {
  static description = "The console's tab that lists the sites.";

  readonly icon = 'globe';

  constructor(private readonly sites: UserPortalConfigService) {
    super();
  }

  render({ request }: AdminContext) {
    const rows = this.sites.getAllPortalNames().map((name) => {
      const isDefault = name === this.sites.getDefaultPortal();
      return html`<li>
        <a class="title-link" href="/portal/${encodeURIComponent(name)}">${name}</a>
        ${isDefault && html`<span class="badge badge-accent">${request.label('harbour.default')}</span>`}
      </li>`;
    });
    return html`<h2>${request.label('UIECMAdminControlPanel.label.Sites')}</h2>
      <ul class="card card-flush list">
        ${rows}
      </ul>`;
  }
}
