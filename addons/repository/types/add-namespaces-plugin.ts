import { component, ComponentPlugin, param } from 'mortise';

@component('org.exoplatform.services.jcr.impl.AddNamespacesPlugin')
export class AddNamespacesPlugin extends ComponentPlugin {
  static description = 'Accepted for eXo files; it has no effect, since a prefix needs no declaration.';
  static params = { namespaces: param.properties({ description: 'Prefixes and their URIs.' }) };
}
