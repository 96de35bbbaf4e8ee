import { relative, sep } from 'node:path';
import type { Location, Resources } from 'mortise';
import {
  emptyState,
  html,
  icon,
  pageNumber,
  pager,
  type Content,
  type Html,
  type PortletRequest,
} from 'mortise/addons/portal';
import type { AdminContext } from './manager-component.js';

export const PAGE_SIZE = 50;

export interface Column<T> {
  /** A label's key. A column of buttons has none. */
  readonly label?: string;
  readonly cell: (item: T) => Content;
  /** A long text takes a phone's whole width. */
  readonly kind?: 'number' | 'is-long';
}

export function heading(title: Content, note?: Content, actions?: Content): Html {
  return html`<header class="page-header">
    <div>
      <h2>${title}</h2>
      ${note && html`<p>${note}</p>`}
    </div>
    ${actions && html`<div class="cluster">${actions}</div>`}
  </header>`;
}

export function section(title: Content, content: Content): Html {
  return html`<section class="stack-tight">
    <h3>${title}</h3>
    ${content}
  </section>`;
}

/** On a phone each row becomes a card, whose cells show their `data-label`. */
export function table<T>(request: PortletRequest, columns: readonly Column<T>[], items: readonly T[]): Html {
  const kindOf = ({ label, kind }: Column<T>): Content => (label ? kind : 'actions');
  const head = (column: Column<T>): Html =>
    html`<th scope="col" class="${kindOf(column)}">
      <span class="${!column.label && 'visually-hidden'}">${request.label(column.label ?? 'admin.actions')}</span>
    </th>`;
  const cell = (column: Column<T>, item: T): Html =>
    html`<td class="${kindOf(column)}" data-label="${column.label && request.label(column.label)}">
      <div>${column.cell(item)}</div>
    </td>`;
  return html`<div class="card card-flush">
    <table class="table admin-table">
      <thead>
        <tr>
          ${columns.map(head)}
        </tr>
      </thead>
      <tbody>
        ${items.map(
          (item) =>
            html`<tr>
              ${columns.map((column) => cell(column, item))}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

export function pagingOf(request: PortletRequest): { offset: number; limit: number } {
  return { offset: (pageNumber(request) - 1) * PAGE_SIZE, limit: PAGE_SIZE };
}

export interface Page<T> {
  readonly items: readonly T[];
  readonly size: number;
}

export function pageOf<T>(request: PortletRequest, items: readonly T[]): Page<T> {
  const { offset, limit } = pagingOf(request);
  return { items: items.slice(offset, offset + limit), size: items.length };
}

/** One page of a list, or else why there is nothing. `empty` is the key of what a list with no items says. */
export function listing<T>(request: PortletRequest, columns: readonly Column<T>[], page: Page<T>, empty: string): Html {
  const pages = pager(request, { page: pageNumber(request), pageSize: PAGE_SIZE, size: page.size });
  if (page.items.length > 0) return html`${table(request, columns, page.items)}${pages}`;
  const isNarrowed = searchOf(request) !== '' || page.size > 0;
  const title = request.label(isNarrowed ? 'admin.noMatch' : empty);
  return html`<div class="card">${emptyState({ icon: isNarrowed ? 'search' : 'list', title })}</div>
    ${pages}`;
}

export const searchOf = (request: PortletRequest): string => request.query.get('q')?.trim() ?? '';

/** The items whose texts hold every word that is searched for. */
export function matching<T>(
  request: PortletRequest,
  items: readonly T[],
  textsOf: (item: T) => (string | undefined)[],
): T[] {
  const words = searchOf(request).toLowerCase().split(/\s+/);
  return items.filter((item) => {
    const text = textsOf(item).join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

export function searchForm({ request, url }: AdminContext, labelKey: string): Html {
  const label = request.label(labelKey);
  return html`<form class="toolbar" role="search" aria-label="${label}" action="${url()}">
    <div class="search">
      ${icon('search')}<input
        type="search"
        name="q"
        value="${searchOf(request)}"
        placeholder="${label}"
        aria-label="${label}"
      />
    </div>
    <button class="btn">${request.label('action.search')}</button>
  </form>`;
}

/** Names and values. One without a value is left out. */
export function facts(request: PortletRequest, entries: Readonly<Record<string, Content>>): Html {
  const given = Object.entries(entries).filter(([, value]) => value !== undefined && value !== false);
  return html`<dl class="facts">
    ${given.map(
      ([key, value]) =>
        html`<dt>${request.label(key)}</dt>
          <dd>${value}</dd>`,
    )}
  </dl>`;
}

/** Figures in a row, each after the key of its label. */
export function figures(request: PortletRequest, entries: readonly (readonly [string, string])[]): Html {
  return html`<div class="card admin-figures">
    ${entries.map(([key, value]) => html`<p class="stat">${request.label(key)} <strong>${value}</strong></p>`)}
  </div>`;
}

export function badge(text: string, kind?: 'success' | 'info' | 'warning' | 'danger'): Html {
  return html`<span class="badge ${kind && `badge-${kind}`}">${text}</span>`;
}

/** A long name that may wrap after its dots and slashes. */
export function code(text: string): Html {
  return html`<code dir="ltr">${text.split(/(?<=[./#$])/).map((part) => html`${part}<wbr />`)}</code>`;
}

export const aside = (content: Content): Content => content && html`<div class="muted small">${content}</div>`;

/** `file:line`, from the name of the addon or extension that the file is in, or from the home. */
export function place({ file, line }: Location, { extensions, home }: Resources): Html {
  const owners = extensions.filter(({ folder }) => file.startsWith(folder + sep));
  const [owner] = owners.sort((a, b) => b.folder.length - a.folder.length);
  const path = owner ? `${owner.folder === home ? '' : `${owner.name}/`}${relative(owner.folder, file)}` : file;
  return html`<span title="${file}">${code(line > 0 ? `${path}:${line}` : path)}</span>`;
}

export const number = ({ locale }: PortletRequest, value: number): string => value.toLocaleString(locale.tag);

export function milliseconds({ locale }: PortletRequest, value: number): string {
  return value.toLocaleString(locale.tag, { style: 'unit', unit: 'millisecond', maximumFractionDigits: 1 });
}

export function formActions({ request }: AdminContext, submitKey: string, cancelUrl?: string): Html {
  return html`<div class="form-actions">
    <button class="btn btn-primary">${request.label(submitKey)}</button>
    ${cancelUrl && html`<a class="btn" href="${cancelUrl}">${request.label('action.cancel')}</a>`}
  </div>`;
}

export function addLink(request: PortletRequest, labelKey: string, url: string): Html {
  return html`<a class="btn btn-primary" href="${url}">${icon('plus')}<span>${request.label(labelKey)}</span></a>`;
}
