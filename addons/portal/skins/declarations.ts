import type { ExtensionFolder, Faults, Resources } from 'mortise';
import { Element } from '../xml-file.js';
import { readScripts, type ScriptDeclarations } from './read-scripts.js';
import { fileIn, type WebFile } from './web-file.js';

export const DEFAULT_SKIN = 'Default';
export const CORE_MODULE = 'CoreSkin';

export interface SkinSheet {
  readonly skin: string;
  /** A portal skin's module, or the portlet as `application/Portlet`. */
  readonly part: string;
  readonly priority: number;
  /** Absent when the file is missing, which has been reported. */
  readonly file: WebFile | undefined;
}

/** What the gatein-resources.xml files of all extensions declare. */
export interface Declarations extends ScriptDeclarations {
  readonly portalSkins: SkinSheet[];
  readonly portletSkins: SkinSheet[];
  /** The names of the themes, by style. */
  readonly windowStyles: Map<string, string[]>;
}

export interface ResourcesFile {
  readonly root: Element;
  readonly extension: ExtensionFolder;
  /** The file that a child of an element names. */
  readonly fileOf: (element: Element, child: string) => WebFile | undefined;
}

const ELEMENTS = [
  'portal-skin',
  'portlet-skin',
  'window-style',
  'javascript',
  'module',
  'scripts',
  'portlet',
  'portal',
];
const SHEET_ELEMENTS = ['skin-name', 'css-path', 'overwrite', 'css-priority', 'filtered'];

export function readDeclarations({ extensions }: Resources, faults: Faults): Declarations {
  const files = extensions.flatMap((extension) => open(extension, faults) ?? []);
  const declarations: Declarations = {
    portalSkins: [],
    portletSkins: [],
    windowStyles: new Map(),
    ...readScripts(files),
  };
  for (const file of files) {
    for (const element of file.root.all('portal-skin')) {
      const part = element.allow('skin-module', ...SHEET_ELEMENTS).textOf('skin-module') ?? CORE_MODULE;
      addSheet(declarations.portalSkins, part, element, file);
    }
    for (const element of file.root.all('portlet-skin')) {
      element.allow('application-name', 'portlet-name', 'additional-module', ...SHEET_ELEMENTS);
      const portlet = element.required('portlet-name');
      const application = element.textOf('application-name') ?? file.extension.name;
      if (portlet) addSheet(declarations.portletSkins, `${application}/${portlet}`, element, file);
    }
    file.root.all('window-style').forEach((element) => addWindowStyle(declarations.windowStyles, element));
  }
  return declarations;
}

function open(extension: ExtensionFolder, faults: Faults): ResourcesFile | undefined {
  const found = fileIn(extension, 'WEB-INF/gatein-resources.xml') ?? fileIn(extension, 'gatein-resources.xml');
  if (!found) warnOfMisplaced(extension, faults);
  const root = found && Element.read(found.path, ['gatein-resources'], faults)?.allow(...ELEMENTS);
  const fileOf = (element: Element, child: string): WebFile | undefined => {
    const path = element.required(child);
    if (path === undefined) return undefined;
    const message = `${extension.name} has no file ${path}, so it is left out.`;
    const hint = "Add it, or correct the path: it starts at the extension's folder.";
    return fileIn(extension, path) ?? element.child(child)!.warning('missing-file', message, hint);
  };
  return root && { root, extension, fileOf };
}

function warnOfMisplaced(extension: ExtensionFolder, faults: Faults): void {
  const stray = ['WEB-INF/conf', 'conf', 'conf/portal']
    .map((folder) => fileIn(extension, `${folder}/gatein-resources.xml`))
    .find(Boolean);
  const hint = `Move it to ${extension.folder}, or to WEB-INF there.`;
  if (stray)
    faults.warning(
      { code: 'unread-file', message: 'This file is not read.', hint },
      { file: stray.path, line: 1, column: 1 },
    );
}

function addSheet(sheets: SkinSheet[], part: string, element: Element, { fileOf }: ResourcesFile): void {
  const skin = element.textOf('skin-name') ?? DEFAULT_SKIN;
  const priority = element.integerOf('css-priority') ?? Number.MAX_SAFE_INTEGER;
  const sheet = { skin, part, priority, file: fileOf(element, 'css-path') };
  const taken = sheets.findIndex((other) => other.skin === skin && other.part === part);
  const overwrites = element.booleanOf('overwrite');
  if (taken < 0) sheets.push(sheet);
  else if (overwrites) sheets[taken] = { ...sheet, file: sheet.file ?? sheets[taken]!.file };
  else {
    const addition = element.name === 'portal-skin' ? ', or a <skin-module> of your own to add to it' : '';
    const hint = `Add <overwrite>true</overwrite> to replace it${addition}.`;
    element.warning('repeated-skin', `The skin ${skin} has a sheet for ${part} already, so this is ignored.`, hint);
  }
}

function addWindowStyle(styles: Map<string, string[]>, element: Element): void {
  const style = element.allow('style-name', 'style-theme').required('style-name');
  const themes = element.all('style-theme').flatMap((theme) => theme.allow('theme-name').required('theme-name') ?? []);
  if (style) styles.set(style, [...new Set([...(styles.get(style) ?? []), ...themes])]);
}
