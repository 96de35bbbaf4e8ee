import { component, type Class, type Container } from 'mortise';

/** How to make an object. A name that is bound to one gives that object, built at the first lookup. */
export class Reference {
  constructor(
    readonly className: string,
    /** The type name of an `ObjectFactory`. */
    readonly factory: string,
    readonly addresses: Readonly<Record<string, string>> = {},
    /** Only kept: no code is ever fetched from it. */
    readonly factoryLocation?: string,
  ) {}
}

/** Builds the objects of references. If such an object has a `close()`, it is called when the container stops. */
@component('javax.naming.spi.ObjectFactory')
export abstract class ObjectFactory {
  abstract getObjectInstance(reference: Reference): unknown;
}

export const FACTORY_HINT =
  'Name org.apache.commons.dbcp.BasicDataSourceFactory, or a class of yours that has getObjectInstance(reference).';

export function factoryClassOf(name: string, types: Pick<Container, 'classOf'>): Class<ObjectFactory> | undefined {
  const type = types.classOf(name);
  return type && 'getObjectInstance' in type.prototype ? (type as Class<ObjectFactory>) : undefined;
}
