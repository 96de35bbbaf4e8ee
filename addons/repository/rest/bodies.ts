import { z } from 'zod';
import type { NewNode } from '../model/changes.js';
import { ACTIONS } from '../model/permissions.js';

const Value = z.union([z.string(), z.number(), z.boolean()]);
const Properties = z.record(z.string(), z.union([Value, z.array(Value), z.null()]));
const Names = z.array(z.string()).max(100);

export const PermissionsBody = z.record(z.string(), z.array(z.enum(ACTIONS)));

export const NodeBody: z.ZodType<NewNode> = z.strictObject({
  name: z.string(),
  type: z.string().optional(),
  mixins: Names.optional(),
  properties: Properties.optional(),
  permissions: PermissionsBody.optional(),
  get children() {
    return z.array(NodeBody).optional();
  },
});

export const ChangesBody = z
  .strictObject({
    properties: Properties,
    addMixins: Names,
    removeMixins: Names,
    children: z.array(NodeBody),
    revision: z.int(),
  })
  .partial();

export const DestinationBody = z.strictObject({ parent: z.string(), name: z.string().optional() });
export type Destination = z.infer<typeof DestinationBody>;
