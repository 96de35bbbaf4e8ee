import { QueryParam } from 'mortise/addons/rest';
import { z } from 'zod';

export const Offset = QueryParam('offset', { type: 'int', min: 0, default: 0 });

export const Limit = QueryParam('limit', { type: 'int', min: 1, max: 1_000, default: 20 });

export const Flag = (name: string): ReturnType<typeof QueryParam> =>
  QueryParam(name, { type: 'boolean', default: false });

/** Ids are strings in our JSON, but clients also send numbers. */
export const SpaceReference = z.union([z.string().min(1), z.number()]);

export const Message = z.object({ title: z.string() });

export const isoDate = (millis: number): string => new Date(millis).toISOString();
