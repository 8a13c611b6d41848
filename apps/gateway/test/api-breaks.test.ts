import { expect, it } from 'vitest';
import { apiBreaks } from './support/api-breaks.js';

const json = (name: string) => ({
  content: { 'application/json': { schema: { $ref: `#/components/schemas/${name}` } } },
});
const line = (name: string) => ({
  type: 'object',
  required: ['id'],
  properties: {
    id: { type: 'string', maxLength: 10 },
    state: { type: 'string', enum: ['active', 'ended'] },
    parts: { type: 'array', items: { allOf: [{ $ref: `#/components/schemas/${name}` }] } },
  },
});
const released = {
  paths: {
    '/lines': {
      post: {
        parameters: [{ in: 'query', name: 'dryRun', schema: { type: 'boolean' } }],
        requestBody: json('NewLine'),
        responses: { 201: { ...json('Line'), headers: { Location: {} } } },
      },
    },
  },
  components: { schemas: { NewLine: line('NewLine'), Line: line('Line') } },
};

it.each<[string | undefined, (today: any) => unknown]>([
  [undefined, ({ reply }) => (reply.properties.name = { type: 'string' })],
  [undefined, ({ reply }) => reply.required.push('state')],
  [undefined, ({ request }) => request.required.pop()],
  [undefined, ({ request }) => request.properties.state.enum.push('suspended')],
  [undefined, ({ request }) => (request.properties.id.maxLength = 20)],
  ['is gone', ({ paths }) => delete paths['/lines']],
  ['parameters.query:dryRun is gone', ({ post }) => post.parameters.pop()],
  ['parameters now needs query:dryRun', ({ post }) => (post.parameters[0].required = true)],
  ['now needs a body', ({ post }) => (post.requestBody.required = true)],
  ['request application/json is gone', ({ post }) => (post.requestBody.content = {})],
  ['request body now needs state', ({ request }) => request.required.push('state')],
  ['request body.id has a lower maxLength', ({ request }) => (request.properties.id.maxLength = 5)],
  ['request body.id now takes only listed values', ({ request }) => (request.properties.id.enum = ['a'])],
  ['request body.state has lost the value ended', ({ request }) => request.properties.state.enum.pop()],
  ['201 is gone', ({ post }) => (post.responses = { 200: post.responses[201] })],
  ['201 Location is gone', ({ post }) => delete post.responses[201].headers],
  ['201 body may now lack id', ({ reply }) => reply.required.pop()],
  ['201 body.state is gone', ({ reply }) => delete reply.properties.state],
  ['201 body.id has another type', ({ reply }) => (reply.properties.id.type = 'integer')],
  ['201 body.id may be null', ({ reply }) => (reply.properties.id.nullable = true)],
  [
    '201 body.parts[].state is gone',
    ({ reply }) => {
      const { state, ...properties } = reply.properties;
      reply.properties.parts.items = { ...reply, properties: { ...properties, parts: line('Line').properties.parts } };
    },
  ],
])('judges change %#: %s', (wanted, change) => {
  const today = structuredClone(released);
  const { NewLine: request, Line: reply } = today.components.schemas;
  change({ paths: today.paths, post: today.paths['/lines'].post, request, reply });
  expect(apiBreaks(released, today)).toEqual(wanted ? [`POST /lines ${wanted}`] : []);
});
