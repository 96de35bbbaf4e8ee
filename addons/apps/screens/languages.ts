import { languageOf } from 'mortise/addons/notes';
import type { PortletRequest } from 'mortise/addons/portal';

/** Stands for the original in an address where no language means the reader's own. */
export const ORIGINAL = 'original';

/** `null` is the original. */
export function languageToRead({ query, locale }: PortletRequest): string | null {
  const asked = query.get('lang');
  return asked === ORIGINAL ? null : languageOf(asked ?? locale.locale);
}

export const languageToEdit = ({ query }: PortletRequest): string | null => languageOf(query.get('lang'));

/** The query that edits a language. */
export const editing = (lang: string | null): { lang?: string } => ({ lang: lang ?? undefined });

/** The query that reads a language. The original needs naming only when a translation might show instead. */
export const reading = (lang: string | null, isTranslated: boolean): { lang?: string } => ({
  lang: lang ?? (isTranslated ? ORIGINAL : undefined),
});

export const tagOf = (lang: string | null): string | undefined => lang?.replaceAll('_', '-');

export function languageName(request: PortletRequest, lang: string | null): string {
  if (!lang) return request.label('apps.language.original');
  try {
    const name = new Intl.DisplayNames(request.locale.tag, { type: 'language' }).of(tagOf(lang)!) ?? lang;
    return name.charAt(0).toLocaleUpperCase(request.locale.tag) + name.slice(1);
  } catch {
    // Notes stores variants that are no valid tag.
    return lang;
  }
}
