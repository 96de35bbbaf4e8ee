import type { InputTransformerClass, OutputTransformerClass } from '../formats/transformers.js';
import { trait, type TraitDecorator } from './annotations.js';
import { Produces, textDecorator } from './decorators.js';

// The decorators of eXo's REST framework before its version 2.0. QueryParam and HeaderParam serve both families.

export const URITemplate = (template: string): TraitDecorator => trait({ path: template, isLegacy: true });

export const HTTPMethod = (verb: string): TraitDecorator => trait({ verbs: [verb.toUpperCase()], isLegacy: true });

/** Matches only requests with these query values, as in `operation=add&base=10`. */
export const QueryTemplate = (template: string): TraitDecorator => trait({ queryTemplate: template });

export const ProducedMimeTypes = Produces;
export const ProducedMimeType = Produces;

export const InputTransformer = (type: InputTransformerClass): TraitDecorator => trait({ inputTransformer: type });
export const OutputTransformer = (type: OutputTransformerClass): TraitDecorator => trait({ outputTransformer: type });

export const URIParam = textDecorator('path');

/** `host`, `baseURI`, `relURI`, `absLocation`, or a property of the dispatcher's `context-params`. */
export const ContextParam = textDecorator('context-param');
export const ContextParameter = ContextParam;
