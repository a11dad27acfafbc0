import type {} from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { OAuthError } from '../../oauth/errors.js';
import { Params } from '../../oauth/params.js';
import { MAX_LOGO_BYTES } from '../../platform/limits.js';
import { MAX_BODY_BYTES } from '../requests/failures.js';
import { bodyParams } from '../requests/params.js';

/** Up to here an oversized file is read and thrown away, so that the form can come back with what was typed. */
const MAX_UPLOAD_BYTES = 64 * 1024 * 1024;

/** A file over the limit comes back cut to one byte more than it, which is enough to tell. */
export async function readUpload(request: FastifyRequest): Promise<{ form: Params; file: Buffer | undefined }> {
  if (!request.isMultipart()) return { form: bodyParams(request), file: undefined };
  if (!(Number(request.headers['content-length']) <= MAX_UPLOAD_BYTES)) {
    throw new OAuthError('invalid_request', 'The upload is too large, or does not state its length.', { status: 413 });
  }
  const fields: [string, string][] = [];
  let file: Buffer | undefined;
  const limits = { fileSize: MAX_LOGO_BYTES + 1, files: 1, fields: 20, fieldSize: MAX_BODY_BYTES };
  try {
    for await (const part of request.parts({ limits })) {
      if (part.type === 'field') fields.push([part.fieldname, String(part.value)]);
      else file = await part.toBuffer();
    }
  } catch {
    throw new OAuthError('invalid_request', 'The upload could not be read.');
  }
  return { form: new Params(fields), file: file?.length ? file : undefined };
}
