import { taking, type BindingDecorator } from './annotations.js';
import { QueryParam } from './decorators.js';

/** A boolean in the query that is false when absent. */
export const FlagParam = taking("@FlagParam('name')", (name: string) =>
  QueryParam(name, { type: 'boolean', default: false }),
);

/** The query's `offset`: how many items of a list to skip. */
export const OffsetParam = taking(
  '@OffsetParam()',
  (): BindingDecorator => QueryParam('offset', { type: 'int', min: 0, default: 0 }),
  (given) => given === undefined,
);

/** The query's `limit`: how many items of a list to give, `usual` when absent. */
export const LimitParam = taking(
  '@LimitParam(20)',
  (usual: number, { min = 0, max = 1000 }: { min?: number; max?: number } = {}) =>
    QueryParam('limit', { type: 'int', min, max, default: usual }),
  Number.isInteger,
);
