import { Directory } from 'mortise/addons/organization';
import { RepositoryService } from 'mortise/addons/repository';
import { objectParam, objectXml, pluginXml } from '../../support/declare.js';

export const CONTRIBUTOR = 'member:/platform/web-contributors';

export const nodeTypesXml = (address) =>
  pluginXml(
    'org.exoplatform.services.jcr.RepositoryService',
    'addPlugin',
    'org.exoplatform.services.jcr.impl.AddNodeTypePlugin',
    `<values-param><name>autoCreatedInNewRepository</name><value>${address}</value></values-param>`,
  );

export function deploymentXml(sourcePath, { nodePath = '/sites', workspace, params = '', ...fields } = {}) {
  const prefix = 'org.exoplatform.services.deployment';
  const target = objectXml(`${prefix}.DeploymentDescriptor$Target`, { nodePath, workspace });
  const descriptor = objectParam(
    'content',
    objectXml(`${prefix}.DeploymentDescriptor`, { sourcePath, target, ...fields }),
  );
  return pluginXml(
    `${prefix}.WCMContentInitializerService`,
    'addPlugin',
    `${prefix}.plugins.XMLDeploymentPlugin`,
    params + descriptor,
  );
}

/** System view, a line for each property. */
export const svNode = (name, type, properties = {}, children = '') =>
  `<sv:node xmlns:sv="http://www.jcp.org/jcr/sv/1.0" sv:name="${name}">
${Object.entries({ 'jcr:primaryType': type, ...properties })
  .map(([key, value]) => `<sv:property sv:name="${key}" sv:type="String"><sv:value>${value}</sv:value></sv:property>`)
  .join('\n')}
${children}</sv:node>`;

export const sessionOf = async (app, userName, mode) =>
  app.get(RepositoryService).session(await app.get(Directory).identityOf(userName), mode);

export const article = (name, properties = {}) => ({
  name,
  type: 'exo:article',
  properties: { 'exo:title': name, ...properties },
});

export const namesIn = ({ items }) => items.map(({ name }) => name);

let folders = 0;

/** A folder that no other test uses. */
export const newFolder = (app, permissions) =>
  app
    .get(RepositoryService)
    .systemSession()
    .create('/sites', { name: `folder-${++folders}`, permissions });
