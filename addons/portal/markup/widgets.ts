import type { PortletRequest } from '../portlet/portlet-request.js';
import { attributes, html, type Content, type Html } from './html.js';
import { icon } from './icons.js';

export const ALERT_KINDS = ['success', 'info', 'warning', 'danger'] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

const ALERT_ICONS = { success: 'check', info: 'info', warning: 'warning', danger: 'warning' };
const AVATAR_COLOURS = 6;

export function alert(kind: AlertKind, content: Content): Html {
  return html`<div class="alert alert-${kind}" role="${kind === 'danger' ? 'alert' : 'status'}">
    ${icon(ALERT_ICONS[kind])}
    <div class="alert-text">${content}</div>
  </div>`;
}

export function emptyState(state: { icon?: string; title: string; text?: string; action?: Content }): Html {
  return html`<div class="empty-state">
    ${icon(state.icon)}
    <p class="empty-state-title">${state.title}</p>
    ${state.text && html`<p>${state.text}</p>`} ${state.action}
  </div>`;
}

/** Someone's initials, on a colour that goes with the name. It is decorative: show the name beside it. */
export function avatar(displayName: string): Html {
  const initials = displayName.match(/(?<![\p{L}\p{M}\p{N}'’])[\p{L}\p{N}]/gu) ?? [];
  const colour = [...displayName].reduce((sum, letter) => sum + letter.codePointAt(0)!, 0) % AVATAR_COLOURS;
  const shown = initials.slice(0, 2).join('').toUpperCase();
  return html`<span class="avatar avatar-${colour}" aria-hidden="true">${shown}</span>`;
}

export function link(url: string, content: Content, isCurrent = false): Html {
  return html`<a ${attributes({ href: url, 'aria-current': isCurrent && 'page' })}>${content}</a>`;
}

/** Links in a row. `label` names the row for screen readers. */
export function tabs(label: string, items: readonly { label: Content; url: string; current?: boolean }[]): Html {
  const links = items.map((item) => link(item.url, item.label, item.current));
  return html`<nav class="tabs" aria-label="${label}">${links}</nav>`;
}

/** The page that the query asks for, counted from 1. Anything else there gives 1. */
export function pageNumber(request: PortletRequest, parameter = 'page'): number {
  const text = request.query.get(parameter) ?? '';
  return /^[1-9]\d{0,6}$/.test(text) ? Number(text) : 1;
}

export interface Paging {
  readonly page: number;
  readonly pageSize: number;
  /** How many items there are in all. */
  readonly size: number;
  readonly parameter?: string;
}

/** Links to the first, the last and the neighbouring pages. A single page gives nothing. */
export function pager(request: PortletRequest, { page, pageSize, size, parameter = 'page' }: Paging): Html {
  const last = Math.max(Math.ceil(size / pageSize), 1);
  if (last === 1 && page === 1) return html``;
  const urlOf = (number: number): string => request.urlWith({ [parameter]: number > 1 ? number : undefined });
  const step = (number: number, rel: string, arrow: string): Html =>
    html`<a href="${urlOf(number)}" rel="${rel}" aria-label="${request.label(`pager.${rel}`)}">${icon(arrow)}</a>`;
  const shown = [...new Set([1, page - 1, page, page + 1, last])].filter((number) => number >= 1 && number <= last);
  const numbers = shown.map((number, index) => [
    number - (shown[index - 1] ?? 0) > 1 && html`<span aria-hidden="true">…</span>`,
    link(urlOf(number), number, number === page),
  ]);
  return html`<nav class="pager" aria-label="${request.label('pager.label')}">
    ${page > 1 && step(Math.min(page - 1, last), 'prev', 'chevron-left')} ${numbers}
    ${page < last && step(page + 1, 'next', 'chevron-right')}
  </nav>`;
}

/** A button that opens a list of links and `actionButton`s. It works without a script. */
export function menu(label: Content, items: Content, buttonClass = 'btn'): Html {
  return html`<details class="menu">
    <summary class="${buttonClass}">${label}</summary>
    <div class="menu-items">${items}</div>
  </details>`;
}
