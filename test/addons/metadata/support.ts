import { Clock, ManualClock } from 'mortise/addons/commons';
import { startApp } from '../../support/app.js';
import { pluginXml, valueParams } from '../../support/declare.js';

const PREFIX = 'org.exoplatform.social.metadata';

const typeObject = (id, name) => `<object type="${PREFIX}.model.MetadataType">
  <field name="id"><int>${id}</int></field><field name="name"><string>${name}</string></field></object>`;

export const typeXml = (id, name, flags = {}) =>
  pluginXml(
    `${PREFIX}.MetadataService`,
    'addMetadataTypePlugin',
    `${PREFIX}.MetadataTypePlugin`,
    `${valueParams(flags)}<object-param><name>metadataType</name>${typeObject(id, name)}</object-param>`,
  );

/** `fields` is further XML inside the metadata's object. */
export const initialXml = (typeId, typeName, name, fields = '') =>
  pluginXml(
    `${PREFIX}.MetadataService`,
    'addMetadataPlugin',
    `${PREFIX}.MetadataInitPlugin`,
    `<object-param><name>metadata</name><object type="${PREFIX}.model.Metadata">
      <field name="type">${typeObject(typeId, typeName)}</field>
      <field name="name"><string>${name}</string></field>${fields}
    </object></object-param>`,
  );

/** With the types `labels` (shareable), `marks` (neither) and `files` (shareable and multiple). */
export async function startMetadata() {
  const clock = new ManualClock('2030-01-01T00:00:00Z');
  const xml = [
    typeXml(11, 'labels', { shareable: true }),
    typeXml(12, 'marks'),
    typeXml(13, 'files', { shareable: true, allowMultipleItemsPerObject: true }),
  ].join('\n');
  return Object.assign(await startApp({ addons: ['metadata'], xml, replace: [[Clock, clock]] }), { clock });
}
