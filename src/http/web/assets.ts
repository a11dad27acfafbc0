import type { FastifyReply } from 'fastify';
import { findLogo } from '../../apps/applications.js';
import { catalogueOf } from '../../text/catalogue.js';
import { queryParams } from '../requests/params.js';
import { type Asset, type AssetName, assetPaths, assetsOf, OWN_FILES } from '../ui/brand/assets.js';
import { sendNotFoundPage } from './errors.js';
import { type PageRouter, pathPart, type Visit } from './visit.js';

export function addAssetRoutes(pages: PageRouter): void {
  for (const [name, path] of Object.entries(assetPaths))
    pages.get(path, async (visit) => sendAsset(visit, assetsOf(visit.deps).named(name as AssetName)));
  // An image is part of someone's page, so only that page says which language it is in.
  pages.get('/sdk/buttons/:fileName', async (visit) => {
    const text = catalogueOf(visit.deps.languages, visit.wishes?.asked);
    return sendAsset(visit, assetsOf(visit.deps).button(pathPart(visit, 'fileName'), text));
  });
  pages.get(`${OWN_FILES}/*`, async (visit) =>
    sendAsset(visit, assetsOf(visit.deps).ownFile(pathPart(visit, '*').normalize())),
  );
  // Public, since the sign-in page shows it to anyone.
  pages.get('/logos/:applicationId', async (visit) => sendAsset(visit, await appLogoOf(visit)));
}

async function appLogoOf(visit: Visit): Promise<Asset | undefined> {
  const logo = await findLogo(visit.deps, pathPart(visit, 'applicationId'));
  return logo && { type: 'image/png', body: logo.png, version: logo.info.version };
}

/** Pages name an asset with its version, and that address never changes its content. The bare one may. */
function sendAsset(visit: Visit, asset: Asset | undefined): FastifyReply {
  const { request, reply } = visit;
  if (!asset) return sendNotFoundPage(visit);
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
