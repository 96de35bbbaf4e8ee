export {
  AllowCrossSite,
  Body,
  Consumes,
  Context,
  CookieParam,
  DefaultValue,
  DELETE,
  DenyAll,
  FileParam,
  FormParam,
  GET,
  HeaderParam,
  MatrixParam,
  MaxBodySize,
  PATCH,
  Path,
  PathParam,
  PermitAll,
  POST,
  Produces,
  PUT,
  QueryParam,
  ResourceContainer,
  Returns,
  RolesAllowed,
  SiteRoot,
  SkipAuthentication,
  Summary,
} from './declare/decorators.js';
export { FlagParam, LimitParam, OffsetParam } from './declare/common-parameters.js';
export * from './declare/legacy-decorators.js';
export { declareResource } from './declare/declare-resource.js';
export type { ParamOptions, ParamType } from './declare/conversion.js';
export type { RouteInfo } from './declare/endpoint.js';
export { InvalidResourceDescriptorException, ResourcePublicationException } from './declare/errors.js';

export type { Form, UploadedFile } from './formats/forms.js';
export { MediaType } from './formats/media-types.js';
export * from './formats/transformers.js';

export type { CookieOptions } from './http/cookies.js';
export type { FileOptions } from './http/file-headers.js';
export { HttpListener } from './http/http-listener.js';
export { RestRequest } from './http/request.js';
export { Response, ResponseBuilder, type Reply } from './http/response.js';
export { WebApplicationException, type FailureOptions } from './http/web-application-exception.js';

export { Caller, type Identity, type Membership } from './security/caller.js';
export { refuseCrossSite } from './security/cross-site.js';
export { localPath } from './security/local-path.js';
export { RolesExtractor } from './security/roles-extractor.js';

export { ResourceBinder } from './routing/resource-binder.js';
export * from './dispatch/plugins.js';
export {
  ExceptionMapperComponentPlugin,
  MethodAccessFilter,
  RequestFilterComponentPlugin,
  ResponseFilterComponentPlugin,
} from './dispatch/provider-plugins.js';
export { RequestDispatcher, RequestDispatcher as ResourceDispatcher } from './dispatch/request-dispatcher.js';

export { FeatureResource } from './resources/features.js';
export { HealthCheck, HealthResource, HealthService, type Health } from './resources/health.js';
export { OpenApiResource } from './resources/open-api.js';
