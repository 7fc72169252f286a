// Plays an editor, for a server that is started by a command line.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

export const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;

export function startServer([program, ...args]) {
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit').then(([code]) => code);
  const heard = [];
  let bytes = Buffer.alloc(0);
  let wake = () => {};
  let count = 0;

  child.stdout.on('data', (chunk) => {
    bytes = Buffer.concat([bytes, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(bytes.toString('latin1', 0, 40))); ) {
      const end = header[0].length + Number(header[1]);
      if (bytes.length < end) break;
      heard.push(JSON.parse(bytes.toString('utf8', header[0].length, end)));
      bytes = bytes.subarray(end);
    }
    wake();
  });

  async function next(matches) {
    for (;;) {
      const index = heard.findIndex(matches);
      if (index >= 0) return heard.splice(index, 1)[0];
      const more = new Promise((resolve) => (wake = resolve));
      if (typeof (await Promise.race([more, exited])) === 'number') throw new Error('the server has ended');
    }
  }

  const write = (text) => child.stdin.write(text);
  const notify = (method, params) => write(framed(JSON.stringify({ jsonrpc: '2.0', method, params })));
  function ask(method, params) {
    const id = ++count;
    write(framed(JSON.stringify({ jsonrpc: '2.0', id, method, params })));
    return next((message) => message.id === id);
  }

  const opened = new Set();
  /** Gives the version. */
  function type(uri, text) {
    const version = ++count;
    if (opened.has(uri)) notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [{ text }] });
    else notify('textDocument/didOpen', { textDocument: { uri, version, text, languageId: 'warp' } });
    opened.add(uri);
    return version;
  }

  const published = async (matches) => (await next(({ params }) => params && matches(params))).params.diagnostics;
  function check(uri, text) {
    const version = type(uri, text);
    return published((params) => params.version === version);
  }

  return { heard, next, write, notify, ask, type, published, check, exited, stop: () => child.kill() };
}
