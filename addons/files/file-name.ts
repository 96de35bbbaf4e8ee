const MAX_LENGTH = 255;

/** A name that is safe to show and to save under: no folder, nothing invisible, and no disguised ending. */
export function cleanFileName(given: string): string {
  const visible = (given.split(/[\\/]/).at(-1) ?? '').replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, '');
  const characters = [...visible.normalize().trimStart()];
  // Windows drops final dots and spaces, which would turn `a.exe.` into a program.
  const name = characters.slice(0, characters.findLastIndex((character) => !/[.\s]/.test(character)) + 1);
  // The middle goes, since the end holds the extension.
  if (name.length > MAX_LENGTH) name.splice(MAX_LENGTH - 31, name.length - MAX_LENGTH + 1, '…');
  return name.join('') || 'file';
}

/** In lower case, without the dot; empty if there is none. */
export function extensionOf(name: string): string {
  return name.includes('.') ? name.slice(name.lastIndexOf('.') + 1).toLowerCase() : '';
}
