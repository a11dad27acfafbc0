import type {} from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { OAuthError } from '../../oauth/errors.js';
import { Params } from '../../oauth/params.js';
import { type SpooledFile, spool } from '../../platform/files/given-file.js';
import { MAX_LOGO_BYTES } from '../../platform/limits.js';
import { tidyLine } from '../../platform/typed-text.js';
import { MAX_BODY_BYTES } from '../requests/failures.js';
import { bodyParams } from '../requests/params.js';
import { ForeignFormError } from './csrf.js';

/** Up to here an oversized file is read and thrown away, so that the form can come back with what was typed. */
const MAX_UPLOAD_BYTES = 64 * 1024 * 1024;

/** A file over the limit comes back cut to one byte more than it, which is enough to tell. */
export async function readUpload(request: FastifyRequest): Promise<{ form: Params; file: Buffer | undefined }> {
  if (!request.isMultipart()) return { form: bodyParams(request), file: undefined };
  refuseOver(request, MAX_UPLOAD_BYTES);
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

/**
 * For files too large for memory, by the name of their field. The caller closes them. `check` sees the fields that
 * stand before the first file, and may refuse the form before anything is written.
 */
export async function spoolUpload(
  request: FastifyRequest,
  maxBytes: number,
  check: (form: Params) => void,
): Promise<{ form: Params; files: Map<string, SpooledFile> }> {
  const files = new Map<string, SpooledFile>();
  if (!request.isMultipart()) {
    const form = bodyParams(request);
    check(form);
    return { form, files };
  }
  refuseOver(request, maxBytes + MAX_BODY_BYTES);
  const fields: [string, string][] = [];
  const limits = { fileSize: maxBytes + MAX_BODY_BYTES, files: 3, fields: 20, fieldSize: MAX_BODY_BYTES };
  try {
    for await (const part of request.parts({ limits })) {
      if (part.type === 'field') fields.push([part.fieldname, String(part.value)]);
      else {
        check(new Params(fields));
        const file = await spool(tidyLine(part.filename ?? '').slice(-100), part.file);
        if (file.size > 0 && !files.has(part.fieldname)) files.set(part.fieldname, file);
        else await file.close();
      }
    }
    check(new Params(fields));
    return { form: new Params(fields), files };
  } catch (error) {
    await Promise.all([...files.values()].map((file) => file.close()));
    throw error instanceof ForeignFormError
      ? error
      : new OAuthError('invalid_request', 'The upload could not be read.');
  }
}

function refuseOver(request: FastifyRequest, maxBytes: number): void {
  if (!(Number(request.headers['content-length']) <= maxBytes))
    throw new OAuthError('invalid_request', 'The upload is too large, or does not state its length.', { status: 413 });
}
