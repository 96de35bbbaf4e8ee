import type { PortletRequest } from 'mortise/addons/portal';

/** The last part of a key or a type, which is what people call it by. */
export const shortName = (name: string): string => name.split(/[.#]/).at(-1) || name;

export function explainUrl(request: PortletRequest, key: string, container: string): string {
  return request.url(['Components'], { key, container });
}
