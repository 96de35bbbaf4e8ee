import { IllegalArgumentException } from 'mortise/addons/commons';
import { foldText } from 'mortise/addons/persistence';
import { limited } from '../arguments.js';
import { SPACE_VISIBILITIES, type NewSpace } from './space.js';

/** What users may write about a space, checked, with the text that it is searched and sorted by. */
export function wordingOf(given: NewSpace): Required<NewSpace> & { foldedText: string } {
  const { visibility = 'private' } = given;
  const displayName = limited(given.displayName, "space's name", 200)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  const description = limited(given.description ?? '', "space's description", 2000)
    .replaceAll('\0', '')
    .trim();
  if (!displayName) throw new IllegalArgumentException('A space needs a displayName.');
  if (!SPACE_VISIBILITIES.includes(visibility)) {
    throw new IllegalArgumentException(`A space's visibility is one of ${SPACE_VISIBILITIES.join(', ')}.`);
  }
  return { displayName, description, visibility, foldedText: `${foldText(displayName)}\n${foldText(description)}` };
}

/** `Équipe R&D` gives `equipe_r_d`. It is never a number, which could be taken for an id. */
export function prettyNameOf(displayName: string): string {
  const words = foldText(displayName).match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['space'];
  const name = [...words.join('_')].slice(0, 80).join('');
  return /^\d+$/.test(name) ? `space_${name}` : name;
}
