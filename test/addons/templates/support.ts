import { objectParam, objectXml, pluginXml, valueParams } from '../../support/declare.js';

export const CMS = 'org.exoplatform.services.cms';

/** Each list maps files to their roles. */
export function templatesXml(nodetypeName, { views, dialogs, skins, ...fields }) {
  const config = `${CMS}.templates.impl.TemplateConfig`;
  const list = (files) =>
    files &&
    Object.entries(files).map(([templateFile, roles]) => objectXml(`${config}$Template`, { templateFile, roles }));
  const type = objectXml(`${config}$NodeType`, {
    nodetypeName,
    ...fields,
    referencedView: list(views),
    referencedDialog: list(dialogs),
    referencedSkin: list(skins),
  });
  const params =
    valueParams({ storedLocation: 'war:/templates/' }) +
    objectParam('config', objectXml(config, { nodeTypes: [type] }));
  return pluginXml(`${CMS}.templates.TemplateService`, 'addTemplates', `${CMS}.templates.impl.TemplatePlugin`, params);
}
