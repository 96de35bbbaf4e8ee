import { badge, html, icon, tabs, type Content, type Html } from 'mortise/addons/portal';
import type { Space } from 'mortise/addons/social';
import { emblem, initialOf } from '../markup/parts.js';
import type { Visit } from '../screens/screen.js';
import { spacesUrl } from '../screens/urls.js';

const VISIBILITY_ICONS = { public: 'globe', private: 'lock', hidden: 'eye' };

export const spaceEmblem = ({ id, displayName }: Space): Html => emblem(id, initialOf(displayName));

export const visibilityBadge = ({ request }: Visit, { visibility }: Space): Html =>
  badge([icon(VISIBILITY_ICONS[visibility]), request.label(`apps.spaces.visibility.${visibility}`)]);

export function spaceTile(space: Space, url: string, badges?: Content): Html {
  return html`<a class="tile space-tile" href="${url}">
    ${spaceEmblem(space)}
    <span class="grow">
      <strong>${space.displayName}</strong>
      ${space.description && html`<span class="muted teaser-summary">${space.description}</span>`}
      ${badges && html`<span class="cluster">${badges}</span>`}
    </span>
  </a>`;
}

/** A space's name and tabs, around one of its pages. */
export function spaceFrame(visit: Visit, space: Space, content: Content, buttons?: Content): Html {
  const { request, access, path } = visit;
  const tab = (name: string, steps: string[]): Parameters<typeof tabs>[1][number] => ({
    label: request.label(`apps.spaces.${name}`),
    url: spacesUrl(request, [space.id, ...steps]),
    current: path === ['#', ...steps].join('/'),
  });
  const links = [
    tab('overview', []),
    ...(access.canSeeMembers(space) ? [tab('members', ['members'])] : []),
    ...(access.canManage(space) ? [tab('settings', ['settings'])] : []),
  ];
  request.setTitle(space.displayName);
  request.addCrumb(space.displayName);
  return html`<div class="stack">
    <div class="page-header">
      <div class="space-heading">
        ${spaceEmblem(space)}
        <div class="grow">
          <div class="cluster">
            <h1>${space.displayName}</h1>
            ${visibilityBadge(visit, space)}
          </div>
          ${space.description && html`<p>${space.description}</p>`}
        </div>
      </div>
      <div class="cluster">${buttons}</div>
    </div>
    ${links.length > 1 && tabs(request.label('apps.spaces.pages'), links)} ${content}
  </div>`;
}
