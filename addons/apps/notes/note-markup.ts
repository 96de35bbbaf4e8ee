import type { PageVersion } from 'mortise/addons/notes';
import { attributes, html, type Html, type PortletRequest } from 'mortise/addons/portal';
import { richText } from '../markup/tags.js';
import { tagOf } from '../screens/languages.js';
import { notesUrl } from '../screens/urls.js';

type Text = Pick<PageVersion, 'pageId' | 'versionNumber' | 'content' | 'lang' | 'properties'>;

/** All of a version but its title. */
export function noteText(request: PortletRequest, { pageId, versionNumber, content, lang, properties }: Text): Html {
  const { summary, featuredImageId, featuredImageAltText } = properties;
  const image = request.restUrl(`notes/illustration/${pageId}?versionNumber=${versionNumber}`);
  return html`<div class="stack" ${attributes({ lang: tagOf(lang) })}>
    ${featuredImageId && html`<img class="article-banner" src="${image}" alt="${featuredImageAltText}" />`}
    ${summary && html`<p class="lead">${summary}</p>`}
    <div class="prose">${richText(content, (q) => notesUrl(request, [], { q }))}</div>
  </div>`;
}
