import type { Class } from 'mortise';
import type { ZodType } from 'zod';
import { isSchema } from '../formats/schema.js';
import {
  bare,
  binding,
  taking,
  trait,
  type BindingDecorator,
  type TextSource,
  type TraitDecorator,
} from './annotations.js';
import type { ParamOptions, ParamType } from './conversion.js';

/** A marker for resources. Their decorators are what binds them, so extending it is optional. */
export abstract class ResourceContainer {}

/** `{name}` matches one segment and `{name:regex}` the regex. A method's path continues its class's. */
export const Path = taking("@Path('teas/{id}')", (template: string) => trait({ path: template }));

export const GET = bare(trait({ verbs: ['GET'] }));
export const POST = bare(trait({ verbs: ['POST'] }));
export const PUT = bare(trait({ verbs: ['PUT'] }));
export const PATCH = bare(trait({ verbs: ['PATCH'] }));
export const DELETE = bare(trait({ verbs: ['DELETE'] }));

type List = (string | readonly string[])[];
const listOf = (items: List): string[] => items.flat().flatMap((item) => item.trim().split(/\s*,\s*/));

export const Produces = taking("@Produces('text/csv')", (...types: List) => trait({ produces: listOf(types) }));
export const Consumes = taking("@Consumes('text/csv')", (...types: List) => trait({ consumes: listOf(types) }));

/** Roles such as `users`, memberships such as `manager:/platform/users`, or `*` for whoever is signed in. */
export const RolesAllowed = taking("@RolesAllowed('users')", (...roles: List) =>
  trait({ rule: { access: 'roles', roles: listOf(roles) } }),
);
export const PermitAll = bare(trait({ rule: { access: 'public', roles: [] } }));
export const DenyAll = bare(trait({ rule: { access: 'denied', roles: [] } }));

/** Public, and every caller counts as anonymous: no authenticator is asked. */
export const SkipAuthentication = bare(trait({ skipsAuthentication: true }));

/** Tells the guard against cross-site writes that other sites are meant to post here. */
export const AllowCrossSite = bare(trait({ allowsCrossSite: true }));

/** Makes a class's routes pages: their paths start at the root of the site, and their strings are HTML. */
export const SiteRoot = bare(trait({ isPage: true }));

/** The route's own limit in bytes, or a function that reads it from the resource. */
export const MaxBodySize = <Resource>(bytes: number | ((resource: Resource) => number)): TraitDecorator =>
  trait({ maxBodySize: bytes });

export const Summary = taking("@Summary('Lists the teas')", (summary: string) => trait({ summary }));

/** Describes the result in OpenAPI. It is not checked. */
export const Returns = (schema: ZodType): TraitDecorator => trait({ returns: schema });

type TextDecorator = (name: string, type?: ParamType | ParamOptions) => BindingDecorator;

/** @internal */
export function textDecorator(decoratorName: string, source: TextSource): TextDecorator {
  return taking(`@${decoratorName}('name')`, (name: string, type?: ParamType | ParamOptions) => {
    const isOptions = typeof type === 'object' && !Array.isArray(type) && !isSchema(type);
    const options = isOptions ? (type as ParamOptions) : { type: type as ParamType | undefined };
    return binding({ ...options, source, name, isConstrained: isOptions || isSchema(type) });
  });
}

export const PathParam = textDecorator('PathParam', 'path');
export const QueryParam = textDecorator('QueryParam', 'query');
export const HeaderParam = textDecorator('HeaderParam', 'header');
export const CookieParam = textDecorator('CookieParam', 'cookie');
export const MatrixParam = textDecorator('MatrixParam', 'matrix');
export const FormParam = textDecorator('FormParam', 'form');

/** The text that stands in for an absent value. */
export const DefaultValue = taking(
  "@DefaultValue('20')",
  (text: string | number | boolean) => binding({ default: text }),
  (text) => ['string', 'number', 'boolean'].includes(typeof text),
);

/** The file uploaded in a field, or in any field. A parameter that is an array receives all of them. */
export const FileParam = taking(
  "@FileParam('name') or @FileParam()",
  (name?: string, type?: ArrayConstructor) => binding({ source: 'file', name, type }),
  (name) => typeof name !== 'object',
);

/** The body: as data that the schema has checked, or as the given class, which may be `String` or `Buffer`. */
export function Body(shape?: ZodType | Class): BindingDecorator;
export function Body(target: object, method: string | symbol | undefined, position: number): void;
export function Body(shape?: object, method?: string | symbol, position?: number): BindingDecorator | void {
  if (position !== undefined) return Body()(shape!, method, position);
  return binding(isSchema(shape) ? { source: 'body', schema: shape } : { source: 'body', type: shape as Class });
}

/** The `Caller`, the `RestRequest` or a component, by the given class or by the type of what is decorated. */
export function Context(type?: Class): BindingDecorator;
export function Context(target: object, member: string | symbol | undefined, at?: number | PropertyDescriptor): void;
export function Context(type?: object, member?: string | symbol, at?: number | object): BindingDecorator | void {
  if (member !== undefined || at !== undefined) return Context()(type!, member, at);
  return binding({ source: 'context', contextType: type as Class | undefined });
}
