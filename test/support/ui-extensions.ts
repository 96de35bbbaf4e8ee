import { pluginXml } from './declare.js';
import { http } from './http.js';
import { PASSWORD } from './users.js';

export const CONSOLE = 'org.exoplatform.ecm.dms.UIECMAdminControlPanel';

const list = (items) =>
  `<collection type="java.util.ArrayList">${items.map((item) => `<value>${item}</value>`).join('')}</collection>`;

function objectXml(type, fields) {
  const valueOf = (value) => {
    if (Array.isArray(value)) return list(value.map(valueOf));
    if (typeof value === 'object') return objectXml(value.type, value.fields ?? {});
    return typeof value === 'number' ? `<int>${value}</int>` : `<string>${value}</string>`;
  };
  const lines = Object.entries(fields).map(([name, value]) => `<field name="${name}">${valueOf(value)}</field>`);
  return `<object type="${type}">\n${lines.join('\n')}</object>`;
}

/** XML that declares UI extensions, each given as its fields. A filter is `{ type, fields }`. */
export function extensionsXml(extensions) {
  const params = extensions.map(
    (fields, index) =>
      `<object-param><name>e${index}</name>${objectXml('org.exoplatform.webui.ext.UIExtension', fields)}</object-param>`,
  );
  const [target, type] = ['UIExtensionManager', 'UIExtensionPlugin'].map((name) => `org.exoplatform.webui.ext.${name}`);
  return pluginXml(target, 'registerUIExtensionPlugin', type, params.join('\n'));
}

/** What a reader sees in a page's main part, on one line. */
export function mainText({ text }) {
  const entities = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };
  return /<main.*<\/main>/s
    .exec(text)[0]
    .replace(/<wbr \/>/g, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => entities[name])
    .replace(/\s+/g, ' ');
}

/** Posts to an action of a portlet, such as `admin/Console`, and follows the redirect. */
export function poster(portlet) {
  return (client, path, action, form = {}) =>
    client.form(path, form, { query: { _action: `${portlet.replace('/', '-')}.${action}` }, follow: true });
}

/** A signed-in client that keeps cookies, and so sees the message that follows an action. */
export async function clientOf(app, username, headers = {}) {
  const client = http(app, headers);
  await client.form('/portal/login', { username, password: PASSWORD });
  return client;
}
