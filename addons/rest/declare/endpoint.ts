import type { Class, Container } from 'mortise';
import type { ZodType } from 'zod';
import type { RestRequest } from '../http/request.js';
import type { PathTemplate } from '../routing/path-template.js';
import type { AccessRule } from '../security/access.js';
import type { Binding, Traits } from './annotations.js';

/** A route, as the binder lists it. */
export interface RouteInfo extends AccessRule {
  /** `*` for a sub-resource locator. */
  readonly method: string;
  /** The template, without any base. */
  readonly path: string;
  /** Whether the path starts at the site root rather than under the REST bases. */
  readonly page: boolean;
  /** The query values that a request must have. */
  readonly query: Readonly<Record<string, string>>;
  /** The type name of its class. */
  readonly resource: string;
  /** The name of its method. */
  readonly handler: string;
  readonly summary: string | undefined;
  readonly consumes: readonly string[];
  readonly produces: readonly string[];
  readonly allowsCrossSite: boolean;
}

/** Where arguments come from. */
export interface Call {
  readonly request: RestRequest;
  readonly matrix: URLSearchParams | undefined;
  readonly container: Container;
  readonly contextParams: Readonly<Record<string, string>>;
}

export interface Parameter {
  readonly binding: Binding;
  /** For OpenAPI. */
  readonly schema?: ZodType | object;
  /** Then `read` gives a promise. */
  readonly readsBody: boolean;
  read(call: Call): unknown;
}

/** One method and verb of a resource class, with everything worked out that no request changes. */
export interface Endpoint {
  readonly info: RouteInfo;
  readonly traits: Readonly<Traits>;
  readonly template: PathTemplate;
  readonly query: readonly (readonly [string, string])[];
  readonly parameters: readonly Parameter[];
  readonly takesFiles: boolean;
}

export interface ResourceDescriptor {
  readonly type: Class;
  readonly name: string;
  /** The class's own path, which in JAX-RS no other class may have. */
  readonly root: PathTemplate | undefined;
  readonly isLegacy: boolean;
  readonly endpoints: readonly Endpoint[];
  readonly fields: ReadonlyMap<string, Parameter>;
}

export const LOCATOR = '*';
