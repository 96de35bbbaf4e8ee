import type { XmlElement } from 'mortise';

export const localName = (element: XmlElement): string => element.name.slice(element.name.indexOf(':') + 1);

/** The elements at the end of a path of local names. */
export function select(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => localName(child) === name)),
    [element],
  );
}

/** The element and all below it that have one of the local names; with no name, every one. */
export function descendants(element: XmlElement, ...names: string[]): XmlElement[] {
  const own = names.length === 0 || names.includes(localName(element)) ? [element] : [];
  return [...own, ...element.children.flatMap((child) => descendants(child, ...names))];
}
