import type { PortletRequest, Query, Segments } from 'mortise/addons/portal';

// The three nodes are in the site `global`, so every site has them.
const below =
  (node: string) =>
  (request: PortletRequest, path: Segments = [], query: Query = {}): string =>
    request.siteUrl([node, ...path], query);

export const newsUrl = below('news');
export const notesUrl = below('notes');
export const spacesUrl = below('spaces');
