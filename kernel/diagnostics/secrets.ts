export const MASK = '******';

const SECRET_WORD = /passw|passphrase|pass\b|pwd|secret|token|credential|(api|private|access|signing)[._-]?key/i;
const KEY_NAME = /(^|[._-])key$|[a-z]Key$/;

export function isSecretName(name: string): boolean {
  return SECRET_WORD.test(name) || KEY_NAME.test(name);
}

/** Hides the password in addresses such as `postgres://user:password@host` and `jdbc:…?password=x`. */
export function maskAddresses(text: string): string {
  return text
    .replace(/(\/\/[^\s/:@]*:)[^\s/<"']*@/g, `$1${MASK}@`)
    .replace(/([?;&]\w*(?:password|pwd|secret|token)=)[^\s;&<"']*/gi, `$1${MASK}`);
}

/**
 * A line of a file, made safe to print. `nearby` is the text around it, where the name of a secret would stand.
 * The file may be too broken to parse, so this errs on the side of hiding.
 */
export function maskLine(line: string, nearby: string): string {
  const names = nearby.matchAll(/<(?:\w+:)?name>([^<]*)|name\s*=\s*["']([^"']*)|\$\{([^:}]*)/g);
  const assigned = /^\s*(?:(?:const|let|var)\s+)?([\w.-]+)\s*[=:\s]/.exec(line);
  if (assigned?.[1] && isSecretName(assigned[1])) return `${assigned[0]}${MASK}`;
  const isSecret = [...names].some((match) => isSecretName((match[1] ?? match[2] ?? match[3] ?? '').trim()));
  if (!isSecret) return maskAddresses(line);
  return line
    .replace(/^(\s*)[^\s<][^<]*/, `$1${MASK}`)
    .replace(/(value\s*=\s*)("[^"]*"?|'[^']*'?|[^\s>]+)/g, `$1"${MASK}"`)
    .replace(/(<(?:\w+:)?(value|string|int|long)>)(?!\s*$).*?(<\/(?:\w+:)?\2>|$)/g, `$1${MASK}$3`);
}
