import { component } from 'mortise';
import { RequestFilter, WebApplicationException, type RestRequest } from 'mortise/addons/rest';

const READS = ['GET', 'HEAD', 'OPTIONS'];

/** A browser adds the login cookie, and Basic credentials that it remembers, to requests that other sites cause. */
@component('mortise.organization.CrossSiteGuard')
export class CrossSiteGuard extends RequestFilter {
  static description = "Refuses a write that another site's page makes a signed-in browser send.";
  static params = {};

  doFilter(request: RestRequest): void {
    if (request.caller.anonymous || READS.includes(request.method) || request.route?.allowsCrossSite) return;
    refuseCrossSite(request);
  }
}

export function refuseCrossSite(request: RestRequest): void {
  if (!isCrossSite(request)) return;
  const message = 'This request was sent by a page of another site, so it was not carried out.';
  throw new WebApplicationException(403, message, { code: 'cross-site-request' });
}

/** Browsers always say where a write comes from, and pages cannot alter that. Other clients say nothing. */
function isCrossSite(request: RestRequest): boolean {
  const site = request.header('sec-fetch-site');
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  // Over plain http, and in older browsers, there is only the origin.
  const source = request.header('origin') ?? request.header('referer');
  if (source === undefined) return false;
  if (!URL.canParse(source)) return true;
  const { host, protocol } = new URL(source);
  return host !== request.host.toLowerCase() || (request.secure && protocol !== 'https:');
}
