import { join } from 'node:path';
import { Report } from '../diagnostics/report.js';
import { findExtensions } from '../extensions/discover.js';
import { configurationFiles, type Extension } from '../extensions/extension.js';
import { loadOrder, type LoadOrder } from '../extensions/load-order.js';
import { Resources } from '../services/resources.js';
import type { ContentCache } from './content-cache.js';
import { ofKind } from './declarations.js';
import { definePortals, type PortalDefinition, type Portals } from './define-portals.js';
import { loadProperties } from './properties-file.js';
import { configureProperties, isPropertyConfigurator } from './property-configurator.js';
import { readFiles, type FilesContext, type ReadFiles } from './read-files.js';
import type { Settings } from './settings.js';
import type { Variables } from './variables.js';

/** Added profiles can reveal XML that adds profiles, but not for long. */
const MAX_READINGS = 8;

export interface ContainerFiles extends ReadFiles {
  readonly name: string;
  readonly variables: Variables;
}

/** Everything that a home's XML says. */
export interface Home extends LoadOrder {
  readonly settings: Settings;
  readonly resources: Resources;
  readonly profiles: ReadonlySet<string>;
  readonly root: ContainerFiles;
  /** The default portal first. */
  readonly portals: readonly ContainerFiles[];
}

type Reading = Omit<FilesContext, 'variables' | 'afterEach'>;

/** The XML says which portals, profiles and order the XML is read with, so it is read again until that settles. */
export function readHome(settings: Settings, cache: ContentCache, report: Report): Home {
  const extensions = findExtensions(settings.home, settings.packages, report);
  let portals = definePortals([]);
  for (let readings = 1; ; readings++) {
    const faults = new Report();
    const home = readOnce(settings, extensions, portals, cache, faults);
    const next = definePortals([home.root, ...home.portals.slice(0, 1)].flatMap(({ statements }) => statements));
    if (readings === MAX_READINGS || JSON.stringify(next) === JSON.stringify(portals)) {
      report.addAll(faults);
      return home;
    }
    portals = next;
  }
}

function readOnce(
  settings: Settings,
  extensions: Extension[],
  portals: Portals,
  cache: ContentCache,
  report: Report,
): Home {
  const { home, dataFolder, addons, variables } = settings;
  const listed = portals.definitions.flatMap(({ dependencies }) => dependencies);
  const { loaded, lacking } = loadOrder({ addons, extensions, listed, added: portals.added }, variables, report);
  const folders = loaded.flatMap(({ name, folder }) => (folder === undefined ? [] : { name, folder }));
  const resources = new Resources(home, dataFolder, [...folders, { name: '', folder: home }]);
  const profiles = new Set([...settings.profiles, ...portals.profiles, ...loaded.map(({ name }) => name)]);
  const reading = { resources, profiles, cache, report };

  const rootFiles = [...loaded.flatMap(({ rootFiles }) => rootFiles), ...configurationFiles(home, ['conf'])];
  const root = readContainer('root', rootFiles, variables.copy(), reading);
  const portalContainers = portals.definitions.map((portal) => {
    const belongs = ({ name, isAddon }: Extension): boolean =>
      isAddon || !listed.includes(name) || portal.dependencies.includes(name);
    const files = [
      ...loaded.filter(belongs).flatMap(({ portalFiles }) => portalFiles),
      ...configurationFiles(home, ['conf/portal', join('conf/portal', portal.name)]),
    ];
    return readPortal(portal.name, files, portalVariables(portal, root.variables, reading), reading);
  });
  // Root's files have been read, but its params that come from properties, such as the database, have not.
  portalContainers[0]?.variables.configured.forEach((value, name) => root.variables.configured.set(name, value));
  return { settings, loaded, lacking, resources, profiles, root, portals: portalContainers };
}

function readContainer(name: string, files: readonly string[], variables: Variables, reading: Reading): ContainerFiles {
  const context = { ...reading, variables };
  const read = readFiles(files, {
    ...context,
    afterEach(statements) {
      const configurators = ofKind(statements, 'component').filter(isPropertyConfigurator);
      for (const configurator of configurators) configureProperties(configurator, context);
    },
  });
  return { ...read, name, variables };
}

/** A configurator's values reach all portal files, so the files before one are read a second time. */
function readPortal(name: string, files: readonly string[], variables: Variables, reading: Reading): ContainerFiles {
  const faults = new Report();
  const first = readContainer(name, files, variables, { ...reading, report: faults });
  if (ofKind(first.statements, 'component').some(isPropertyConfigurator)) {
    return readContainer(name, files, variables, reading);
  }
  reading.report.addAll(faults);
  return first;
}

function portalVariables(
  portal: PortalDefinition,
  rootVariables: Variables,
  { resources, report }: Reading,
): Variables {
  const variables = rootVariables.copy();
  const settings = new Map(portal.settings);
  for (const address of portal.settingsFiles) {
    const folders = [join('conf/portal', portal.name), 'conf'];
    const path = [...folders.map((folder) => join(folder, address)), address]
      .map((at) => resources.find(at))
      .find(Boolean);
    if (path !== undefined) loadProperties(path, settings, variables, report);
  }
  settings.set('name', portal.name).set('rest', portal.rest).set('realm', portal.realm);
  settings.forEach((value, name) => variables.builtIn.set(`portal.container.${name}`, value));
  variables.builtIn.set('container.name.suffix', `_${portal.name}`);
  return variables;
}
