import type { ReferenceObject, SchemaObject } from '@nestjs/swagger';
import { ProductOrderCreate } from '#dto';

type Schema = SchemaObject | ReferenceObject;

const mergePatch = { $ref: '#/components/schemas/ProductOrderPatch' };
const jsonPatch = { type: 'array', items: { $ref: '#/components/schemas/JsonPatchOperation' } };
const asMergePatch = { externalId: 'CRM-3001', category: null };
const asJsonPatch = [{ op: 'replace', path: '/externalId', value: 'CRM-3001' }];

export const PATCH_BODY = {
  required: true,
  content: {
    'application/merge-patch+json': { schema: mergePatch, example: asMergePatch },
    'application/json-patch+json': { schema: jsonPatch, example: asJsonPatch },
    'application/json': { schema: { oneOf: [mergePatch, jsonPatch] }, example: asMergePatch },
  },
};

/** A merge patch has a new order's attributes, each of them optional, and `null` to remove it. */
export function patchSchemas(schemas: Record<string, Schema>): Record<string, SchemaObject> {
  const { provider, ...patchable } = (schemas[ProductOrderCreate.name] as SchemaObject).properties ?? {};
  const nullable = (schema: SchemaObject): SchemaObject => ({
    type: 'object',
    ...schema,
    ...(schema.enum && { enum: [...(schema.enum as unknown[]), null] }),
    nullable: true,
  });
  return {
    ProductOrderPatch: {
      type: 'object',
      description: 'A JSON Merge Patch (RFC 7386). A list is replaced whole, and null removes an attribute.',
      properties: Object.fromEntries(
        Object.entries(patchable).map(([name, schema]) => [name, nullable(schema as SchemaObject)]),
      ),
    },
    JsonPatchOperation: {
      type: 'object',
      description: 'One step of a JSON Patch (RFC 6902).',
      required: ['op', 'path'],
      properties: {
        op: { type: 'string', enum: ['add', 'remove', 'replace', 'move', 'copy', 'test'], description: 'What to do.' },
        path: { type: 'string', description: 'A JSON Pointer into the order as it is read.' },
        from: { type: 'string', description: 'For move and copy: where the value is.' },
        value: { description: 'For add, replace and test: the value.' },
      },
    },
  };
}
