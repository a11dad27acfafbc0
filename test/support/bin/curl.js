// For a machine without curl: the few options that the shell examples use.
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';

const many = { type: 'string', multiple: true, default: [] };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    silent: { type: 'boolean', short: 's' },
    'show-error': { type: 'boolean', short: 'S' },
    'fail-with-body': { type: 'boolean' },
    request: { type: 'string', short: 'X' },
    user: { type: 'string', short: 'u' },
    header: { ...many, short: 'H' },
    data: { ...many, short: 'd' },
    'data-urlencode': many,
  },
});

const encoded = values['data-urlencode'].map((pair) => pair.replace(/(?<==).*/s, encodeURIComponent));
const body = [...values.data, ...encoded].join('&');
const headers = Object.fromEntries(values.header.map((header) => header.split(/: (.*)/, 2)));
if (body) headers['content-type'] = 'application/x-www-form-urlencoded';
const method = values.request ?? (body ? 'POST' : 'GET');

const [response] = await once(request(positionals[0], { method, headers, auth: values.user }).end(body), 'response');
process.stdout.write(await text(response));
if (values['fail-with-body'] && response.statusCode >= 400) process.exitCode = 22;
