import { Agent, request as httpRequest, type IncomingHttpHeaders } from 'node:http';

export interface Call {
  path: string;
  headers?: Record<string, string>;
  /** With a form, it is a POST. */
  form?: Record<string, string> | [string, string][];
  json?: object;
  method?: string;
}

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

const agent = new Agent({ keepAlive: true });

function wireFormOf({ path, headers, form, json, method }: Call): {
  method: string;
  path: string;
  headers: Record<string, string>;
  body: string;
} {
  if (!form && !json) return { method: method ?? 'GET', path, headers: { ...headers }, body: '' };
  const body = json ? JSON.stringify(json) : new URLSearchParams(form).toString();
  const type = json ? 'application/json' : 'application/x-www-form-urlencoded';
  const described = { 'content-type': type, 'content-length': String(Buffer.byteLength(body)) };
  return { method: method ?? 'POST', path, headers: { ...headers, ...described }, body };
}

export function httpTextOf(port: number, call: Call): string {
  const { method, path, headers, body } = wireFormOf(call);
  const lines = Object.entries({ host: `127.0.0.1:${port}`, ...headers }).map(
    ([name, value]) => `${name}: ${value}\r\n`,
  );
  return `${method} ${path} HTTP/1.1\r\n${lines.join('')}\r\n${body}`;
}

/** Not `fetch`, which takes several times the processor time. */
export function send(port: number, call: Call): Promise<Answer> {
  const { body: sent, ...options } = wireFormOf(call);
  return new Promise((resolve, reject) => {
    httpRequest({ host: '127.0.0.1', port, agent, ...options }, (response) => {
      let body = '';
      response
        .setEncoding('utf8')
        .on('data', (text: string) => {
          body += text;
        })
        .on('error', reject)
        .on('end', () => resolve({ status: response.statusCode ?? 0, headers: response.headers, body }));
    })
      .on('error', reject)
      .end(sent);
  });
}

/** Fails the run unless the answer has this status, and its body or its Location has this pattern. Returns the pattern's group. */
export function expectAnswer({ status, headers, body }: Answer, wanted: number, pattern: RegExp | string): string {
  const text = headers.location ?? body;
  const found = typeof pattern === 'string' ? text.includes(pattern) && [pattern] : pattern.exec(text);
  if (status !== wanted || !found)
    throw new Error(`Expected ${wanted} with ${pattern}, but got ${status}: ${text.slice(0, 300)}`);
  return found[1] ?? '';
}

/** As a browser would send them back. */
export function cookiesOf({ headers }: Answer): string {
  return (headers['set-cookie'] ?? []).map((line) => line.split(';')[0]).join('; ');
}

export function basicHeader(id: string, secret: string): Record<string, string> {
  return { authorization: `Basic ${Buffer.from(`${id}:${secret}`).toString('base64')}` };
}

export function bearerHeader(token: string): Record<string, string> {
  return { authorization: `Bearer ${token}` };
}
