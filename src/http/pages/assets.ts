import type { FastifyReply } from 'fastify';
import { queryParams } from '../request-params.js';
import type { Asset, Assets } from '../ui/assets.js';
import type { PageRouter, Visit } from './visit.js';

export function addAssetRoutes(pages: PageRouter, assets: Assets): void {
  for (const asset of Object.values(assets)) pages.get(asset.path, async (visit) => sendAsset(visit, asset));
}

/** Pages name an asset with its version, and that address never changes its content. The bare one may. */
export function sendAsset({ request, reply }: Visit, asset: Asset): FastifyReply {
  const isVersioned = queryParams(request).text('v') === asset.version;
  reply.headers({
    etag: `"${asset.version}"`,
    'cache-control': isVersioned ? 'public, max-age=31536000, immutable' : 'public, max-age=3600',
    'x-content-type-options': 'nosniff',
    // An SVG opened by itself is a document, and must run no script on our origin.
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox",
  });
  if (request.headers['if-none-match']?.includes(`"${asset.version}"`)) return reply.code(304).send();
  return reply.type(asset.type).send(asset.body);
}
