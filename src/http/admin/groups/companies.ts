import { z } from 'zod';
import {
  addCompany,
  addCompanyMember,
  listCompanies,
  removeCompany,
  removeCompanyMember,
  requireCompany,
  updateCompany,
} from '../../../operator/registry/companies.js';
import { company as seeded } from '../../../operator/seed/schema/seed.js';
import { endpoint, type Group } from '../endpoint.js';
import { pageOf, pageQuery, readPage } from '../paging.js';
import { answer, changes, creation, input } from '../shapes.js';
import { accountId } from './account-fields.js';

const fields = {
  name: seeded.shape.name,
  members: seeded.shape.members.describe('Each an account id, or a confirmed address.'),
};

const company = answer(
  'Company',
  z.object({ id: z.string(), name: z.string(), members: z.array(z.string()).describe('Their account ids.') }),
);

export const companies: Group = {
  name: 'companies',
  summary: "A company owns applications, which share their users' ids. Its members work on them in the App Console.",
  collection: 'companies',
  endpoints: [
    endpoint('GET /companies', {
      call: 'list',
      summary: 'All companies.',
      query: pageQuery,
      answer: pageOf(company),
      run: ({ deps, query }) => readPage(query, (keyset) => listCompanies(deps, keyset)),
    }),
    endpoint('POST /companies', {
      call: 'create',
      summary: 'Makes a company.',
      body: creation('NewCompany', fields),
      answer: company,
      creates: true,
      run: ({ deps, body }) => addCompany(deps, body),
    }),
    endpoint('GET /companies/:id', {
      call: 'get',
      summary: 'One company.',
      answer: company,
      run: ({ deps, path }) => requireCompany(deps, path.id),
    }),
    endpoint('PATCH /companies/:id', {
      call: 'update',
      summary: 'Renames it, or replaces its members.',
      body: changes('CompanyChanges', fields),
      answer: company,
      run: ({ deps, path, body }) => updateCompany(deps, path.id, body),
    }),
    endpoint('DELETE /companies/:id', {
      call: 'delete',
      summary: 'Deletes a company that has no applications.',
      run: ({ deps, path }) => removeCompany(deps, path.id),
    }),
    endpoint('POST /companies/:id/members', {
      call: 'addMember',
      summary: 'Adds one member, with no invitation.',
      body: input('NewMember', { accountId }),
      answer: company,
      run: ({ deps, path, body }) => addCompanyMember(deps, path.id, body.accountId),
    }),
    endpoint('DELETE /companies/:id/members/:accountId', {
      call: 'removeMember',
      summary: 'Removes one member, and the invitations that they sent.',
      run: ({ deps, path }) => removeCompanyMember(deps, path.id, path.accountId),
    }),
  ],
};
