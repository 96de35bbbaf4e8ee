import { createHash } from 'node:crypto';
import { http } from '../support/http.js';

/** JSON as it is, and anything else by its checksum. The wording of a refusal may change. */
export async function answerTo(app, { path, headers }) {
  const { status, type, body, bytes } = await http(app, headers).get(path);
  if (status !== 200) return { status };
  return { status, body: type?.endsWith('json') ? body : createHash('sha256').update(bytes).digest('hex') };
}
