/** How often a child may come: exactly once, at most once, or any number of times. */
export type Occurrence = '1' | '?' | '*';

export interface Content {
  readonly children: ReadonlyMap<string, Occurrence>;
  readonly required: readonly string[];
}

/** The children of an element, written as in `name value* description?`. */
function content(names: string): Content {
  const children = names.split(' ').map((name): [string, Occurrence] => {
    const mark = name.at(-1);
    return mark === '?' || mark === '*' ? [name.slice(0, -1), mark] : [name, '1'];
  });
  return { children: new Map(children), required: children.filter(([, mark]) => mark === '1').map(([name]) => name) };
}

export const GRAMMAR = {
  configuration: content(
    'component* external-component-plugins* import* remove-configuration* remove-plugin* ' +
      'container-lifecycle-plugin* component-lifecycle-plugin*',
  ),
  component: content(
    'key? jmx-name? type description? show-deploy-info? multi-instance? component-plugins? init-params?',
  ),
  componentPlugins: content('component-plugin*'),
  externalPlugins: content('target-component component-plugin*'),
  plugin: content('name set-method type description? priority? init-params?'),
  containerLifecyclePlugin: content('name? type description? priority? init-params?'),
  componentLifecyclePlugin: content('type manageable-components init-params?'),
  manageableComponents: content('component-type*'),
  initParams: content('value-param* values-param* properties-param* object-param*'),
  valueParam: content('name description? value'),
  valuesParam: content('name description? value*'),
  propertiesParam: content('name description? property*'),
  objectParam: content('name description? object'),
  object: content('field*'),
  typedValues: content('string* int* long* double* boolean* date* object* collection* map* native-array*'),
  collection: content('value*'),
  map: content('entry*'),
  entry: content('key value'),
  nativeArray: content('array?'),
};
