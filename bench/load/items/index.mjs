import { component, Properties } from 'mortise';
import { declareResource, GET, Path, PathParam, PermitAll, ResourceBinder } from 'mortise/addons/rest';
import { itemOf } from './item.mjs';

function resourceAt(path) {
  class Resource {
    get(id) {
      return itemOf(id);
    }
  }
  return declareResource(Resource, [Path(path), PermitAll], { get: [GET, PathParam('id')] });
}

export const Items = resourceAt('items/{id}');
component('bench.Items')(Items);

/** Half of them begin like the measured one, and half of those share its variable too. */
export class OtherRoutes {
  static inject = [ResourceBinder, Properties];

  constructor(binder, properties) {
    for (let n = 0; n < Number(properties.get('bench.otherRoutes') ?? 0); n++) {
      const paths = [`things${n}/{id}`, `shop/${n}/{id}`, `items/kind${n}/{id}`, `items/{id}/part${n}`];
      binder.addResource(new (resourceAt(paths[n % 4]))());
    }
  }
}
component('bench.OtherRoutes')(OtherRoutes);
