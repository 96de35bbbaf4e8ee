import {
  avatar,
  emptyState,
  html,
  icon,
  menu,
  type Content,
  type Html,
  type PortletRequest,
} from 'mortise/addons/portal';
import { searchedText } from '../screens/urls.js';

const OWN_ICONS = {
  heart: 'M12 20C5 15 3 11.5 3 8.8a4.7 4.7 0 0 1 9-1.9 4.7 4.7 0 0 1 9 1.9C21 11.5 19 15 12 20z',
  comment: 'M4 5h16v11h-9l-4 4v-4H4z',
};

export const ownIcon = (name: keyof typeof OWN_ICONS): Html =>
  html`<svg class="icon icon-${name}" viewBox="0 0 24 24" aria-hidden="true"><path d="${OWN_ICONS[name]}" /></svg>`;

export const hiddenText = (text: string): Html => html`<span class="visually-hidden">${text}</span>`;

export const hiddenField = (name: string, value: string | number): Html =>
  html`<input type="hidden" name="${name}" value="${value}" />`;

export const buttonLink = (url: string, iconName: string, label: string, classes = ''): Html =>
  html`<a class="btn ${classes}" href="${url}">${icon(iconName)}${label}</a>`;

export const badge = (kind: string, content: Content): Html =>
  html`<span class="badge badge-${kind}">${content}</span>`;

export const moreMenu = (request: PortletRequest, items: Content, label = request.label('action.more')): Html =>
  menu([icon('more'), hiddenText(label)], items, 'btn btn-icon');

export function pageHeader(title: string, text?: Content, buttons?: Content): Html {
  return html`<div class="page-header">
    <div>
      <h1>${title}</h1>
      ${text && html`<p>${text}</p>`}
    </div>
    ${buttons && html`<div class="cluster">${buttons}</div>`}
  </div>`;
}

/** Titles the page, and ends its breadcrumbs. */
export function entitle(request: PortletRequest, title: string): string {
  request.setTitle(title);
  request.addCrumb(title);
  return title;
}

export function byline(name: string, details: Content): Html {
  return html`<div class="byline">
    ${avatar(name)}
    <div><strong>${name}</strong><span class="muted small dotted">${details}</span></div>
  </div>`;
}

export function searchField(request: PortletRequest, label: string): Html {
  return html`<div class="search">
    ${icon('search')}
    <input
      type="search"
      name="q"
      value="${searchedText(request)}"
      maxlength="200"
      placeholder="${label}"
      aria-label="${label}"
    />
  </div>`;
}

export function nothingFound(request: PortletRequest): Html {
  const title = request.label('apps.search.nothing', searchedText(request));
  return emptyState({ icon: 'search', title, text: request.label('apps.search.hint') });
}

/** A square in a colour that goes with the id. It is decorative. */
export const emblem = (id: number | string, content: Content): Html =>
  html`<span class="emblem tint-${Number(id) % 6}" aria-hidden="true">${content}</span>`;

export const initialOf = (name: string): string => /[\p{L}\p{N}]/u.exec(name)?.[0].toUpperCase() ?? '#';

export const titleOr = (request: PortletRequest, title: string): string => title || request.label('apps.untitled');

export function fileSize({ locale }: PortletRequest, bytes: number): string {
  const [unit, size] = bytes < 1e6 ? ['kilobyte', Math.ceil(bytes / 1e3)] : ['megabyte', bytes / 1e6];
  return size.toLocaleString(locale.tag, { style: 'unit', unit, maximumFractionDigits: 1 });
}
