export { IllegalStateException, UnsupportedOperationException } from './errors.js';
export type { ItemCondition, ItemQuery, MetadataFilter } from './item-query.js';
export { MetadataSchema } from './metadata-schema.js';
export { MetadataService } from './metadata-service.js';
export {
  Metadata,
  MetadataType,
  type MetadataItem,
  type MetadataKey,
  type MetadataObject,
  type MetadataProperties,
  type NewMetadata,
  type PropertyChanges,
} from './model.js';
export { MetadataInitPlugin, MetadataTypePlugin } from './plugins.js';
