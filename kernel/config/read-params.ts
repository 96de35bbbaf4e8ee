import type { Param, Property } from './declarations.js';
import { usesOf, type ElementReader } from './element-reader.js';
import { GRAMMAR } from './grammar.js';
import { readObject } from './read-values.js';
import type { XmlElement } from './xml.js';

const CONTENT = {
  'value-param': GRAMMAR.valueParam,
  'values-param': GRAMMAR.valuesParam,
  'properties-param': GRAMMAR.propertiesParam,
  'object-param': GRAMMAR.objectParam,
};

export function readParams(reader: ElementReader, initParams: XmlElement): Param[] {
  const params = reader.children(initParams, GRAMMAR.initParams).flatMap((param) => readParam(reader, param) ?? []);
  return reader.distinct(params, 'param');
}

function readParam(reader: ElementReader, element: XmlElement): Param | undefined {
  const tag = reader.nameOf(element) as keyof typeof CONTENT;
  const children = reader.children(element, CONTENT[tag]);
  const name = reader.textOf(children, 'name')?.text ?? '';
  const { at } = element;
  reader.textOf(children, 'description', 'ignore');

  switch (tag) {
    case 'value-param': {
      const value = reader.textOf(children, 'value');
      return value && { kind: 'value', name, at, value: value.text, valueAt: value.at, uses: value.uses };
    }
    case 'values-param': {
      const values = reader.all(children, 'value').map((value) => reader.text(value));
      const valuesAt = values.map((value) => value.at);
      return { kind: 'values', name, at, values: values.map(({ text }) => text), valuesAt, uses: usesOf(values) };
    }
    case 'properties-param': {
      const properties = reader.all(children, 'property').flatMap((property) => readProperty(reader, property) ?? []);
      return { kind: 'properties', name, at, properties: reader.distinct(properties, 'property') };
    }
    case 'object-param': {
      const written = reader.find(children, 'object');
      const object = written && readObject(reader, written);
      return object && { kind: 'object', name, at, object };
    }
  }
}

function readProperty(reader: ElementReader, element: XmlElement): Property | undefined {
  const name = reader.attribute(element, 'name');
  const value = reader.attribute(element, 'value');
  reader.text(element, 'ignore');
  return name && value && { name: name.text, value: value.text, at: element.at, uses: value.uses };
}
