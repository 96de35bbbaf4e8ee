const PACKAGES = ['org.exoplatform.services.wcm.publication', 'org.exoplatform.services.wcm.extensions.publication'];

/** eXo's manuals and its code put these classes in different packages. */
export const publicationNames = (...names: [string, ...string[]]): [string, ...string[]] =>
  names.flatMap((name) => PACKAGES.map((prefix) => `${prefix}.${name}`)) as [string, ...string[]];

export const lifecycleNames = (name: string): [string, ...string[]] =>
  publicationNames(`lifecycles.${name}`, `lifecycle.${name}`);
