import type { FastifyReply } from 'fastify';
import { queryParams } from '../request-params.js';
import type { Asset, Assets } from '../ui/assets.js';
import type { PageRouter, Visit } from './visit.js';

export function addAssetRoutes(pages: PageRouter, { forSites, ...own }: Assets): void {
  for (const asset of [...Object.values(own), ...forSites])
    pages.get(asset.path, async (visit) => sendAsset(visit, asset));
}

/** Pages name an asset with its version, and that address never changes its content. The bare one may. */
export function sendAsset({ request, reply }: Visit, asset: Omit<Asset, 'path'>): FastifyReply {
  const isVersioned = queryParams(request).text('v') === asset.version;
  reply.headers({
    // Weak, since it stands for both the plain and the gzipped body.
    etag: `W/"${asset.version}"`,
    vary: 'Accept-Encoding',
    'cache-control': isVersioned ? 'public, max-age=31536000, immutable' : 'public, max-age=3600',
    'access-control-allow-origin': '*',
    'cross-origin-resource-policy': 'cross-origin',
    'x-content-type-options': 'nosniff',
    // An SVG opened by itself is a document, and must run no script on our origin.
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox",
  });
  if (request.headers['if-none-match']?.includes(`"${asset.version}"`)) return reply.code(304).send();
  reply.type(asset.type);
  const takesGzip = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(String(request.headers['accept-encoding']));
  return asset.gzipped && takesGzip
    ? reply.header('content-encoding', 'gzip').send(asset.gzipped)
    : reply.send(asset.body);
}
