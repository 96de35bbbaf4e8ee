import { component, type CheckContext } from 'mortise';
import { Portlet } from './portlet.js';

@component('mortise.portal.PortletRegistry')
export class PortletRegistry {
  static description = "The portlets. A plugin's name is application/Portlet, and the last of a name wins.";
  static params = {};
  static setMethods = { addPortlet: Portlet };

  static check(context: CheckContext): void {
    for (const { name, location } of context.plugins.filter((plugin) => !/^[^\s/]+\/[^\s/]+$/.test(plugin.name))) {
      const hint = 'Name the plugin as pages do, application-ref/portlet-ref: for example shop/Basket.';
      context.error({ code: 'bad-portlet-name', message: `A portlet cannot be called "${name}".`, hint }, location);
    }
  }

  readonly #portlets = new Map<string, Portlet>();

  addPortlet(portlet: Portlet): void {
    this.#portlets.set(portlet.name, portlet);
  }

  getPortlet(name: string): Portlet | undefined {
    return this.#portlets.get(name);
  }
}

export function portletNamesIn({ components }: CheckContext): string[] {
  const registry = components.find(({ type }) => type === PortletRegistry || type.prototype instanceof PortletRegistry);
  return registry?.plugins.map(({ name }) => name) ?? [];
}
