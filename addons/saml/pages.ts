import { createHash } from 'node:crypto';
import { escapeHtml } from 'mortise/addons/commons';
import { plainPage } from 'mortise/addons/organization';
import { Response, type ResponseBuilder, type RestRequest } from 'mortise/addons/rest';
import type { Outgoing } from './protocol/exchange.js';

const SUBMIT = 'document.forms[0].submit()';
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SUBMIT).digest('base64')}'`;

export function page(status: number, title: string, body: string): ResponseBuilder {
  return Response.ok(plainPage(title, body), 'text/html')
    .status(status)
    .headers({ 'cache-control': 'no-store', 'content-security-policy': POLICY });
}

export const link = (url: string, text: string): string => `<p><a href="${escapeHtml(url)}">${text}</a></p>`;

/** Has the browser carry a message to the provider. */
export function carry({ url, fields }: Outgoing, request: RestRequest): ResponseBuilder {
  if (fields) {
    const inputs = Object.entries(fields).map(
      ([name, value]) => `<input type="hidden" name="${name}" value="${escapeHtml(value)}">`,
    );
    const form = `<form method="post" action="${escapeHtml(url)}">${inputs.join('')}<button>Continue</button></form>`;
    return page(200, 'One moment', `${form}<script>${SUBMIT}</script>`);
  }
  // A page whose policy keeps its forms on this site also forbids a redirect off the site in answer to one.
  const followsOwnForm = request.method === 'POST' && !request.route?.allowsCrossSite;
  if (followsOwnForm) return page(200, 'One moment', link(url, 'Continue')).header('refresh', `0; url=${url}`);
  return Response.redirect(url).header('cache-control', 'no-store');
}
