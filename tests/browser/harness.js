// What the browser tests share: running warpc, serving files on loopback, and driving Chromium.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const here = path.dirname(fileURLToPath(import.meta.url));
export const root = path.resolve(here, '../..');
export const build = path.resolve(root, process.env.BUILD ?? 'build');
export const warpcPath = path.resolve(root, process.env.WARPC ?? path.join(build, 'warpc'));

const contentTypes = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css',
  '.json': 'application/json',
  '.png': 'image/png',
};

const chromiumFlags = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  // With these, ANGLE has SwiftShader compile each program ahead of its use, and then again.
  '--disable-angle-features=warmUpPipelineCacheAtLink,supportsGraphicsPipelineLibrary',
  '--disable-quic',
  // A page that needs the internet fails on every machine alike.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

// Without all of these, a WebGPU canvas stays blank.
export const webGpuFlags = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
];

// Chromium says these about its software renderer, whatever the page does.
const rendererNotices = /GPU stall due to ReadPixels|fallback to software WebGL/;

/** Runs warpc and returns what it printed. Throws, with the diagnostics, if it fails. */
export function warpc(args, options = {}) {
  const defaults = { cwd: root, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 };
  return execFileSync(warpcPath, args, { ...defaults, ...options });
}

/** Makes an empty folder for a test's outputs and screenshots, served as /build/browser/NAME/. */
export function outputFolder(name) {
  const folder = path.join(build, 'browser', name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** The repository is the site; a node_modules folder anywhere in it holds the pinned packages. */
function fileFor(url) {
  const name = path.normalize(decodeURIComponent(new URL(url, 'http://localhost').pathname));
  const packages = name.indexOf('/node_modules/');
  if (packages >= 0) return path.join(here, name.slice(packages));
  if (name.startsWith('/build/')) return path.join(build, name.slice('/build/'.length));
  return path.join(root, name);
}

async function respond(request, response) {
  if (request.url === '/favicon.ico') return response.writeHead(204).end();
  // p5.js looks beside the page for a translation of its messages, and then on the internet.
  if (request.url.endsWith('/en-US.json')) return response.end('{}');
  if (request.url === '/') {
    return response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><body>');
  }
  try {
    const file = fileFor(request.url);
    const body = await readFile(file);
    response.writeHead(200, { 'content-type': contentTypes[path.extname(file)] ?? 'text/plain' });
    return response.end(body);
  } catch {
    return response.writeHead(404).end();
  }
}

/** Gives a server of the repository on loopback, and its origin. */
export async function startServer() {
  const server = createServer(respond).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

/** The paths that a program could have. */
export const onPath = (name) => process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, name));

/** The headless shell is the same engine without the browser round it, and opens a page for a quarter. */
function findChromium() {
  const candidates = ['chromium-headless-shell', 'chromium'].flatMap(onPath);
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  assert.ok(found, 'chromium is not on PATH: install it, or set CHROMIUM');
  return found;
}

/** Adds `page.problems`, and `page.expectNoProblems()`, which fails on any since the last call. */
function watchForProblems(page) {
  page.problems = [];
  page.expectNoProblems = () => assert.deepEqual(page.problems.splice(0), []);
  page.on('pageerror', (error) => page.problems.push(error.stack || error.message));
  page.on('console', (message) => {
    // WebGL reports its errors as warnings.
    const serious = ['error', 'warning'].includes(message.type());
    if (serious && !rendererNotices.test(message.text())) page.problems.push(message.text());
  });
}

/**
 * Starts a server and Chromium, with further command-line `flags`.
 *
 * `open(address, options)` returns a Playwright page. The address is a path on the server, where
 * `/` is a blank page, or a `file:` URL; the options are those of Playwright's `newPage`.
 * `visit(address, action, options)` also closes the page, and fails on any console error or warning.
 */
export async function startBrowser(flags = []) {
  // SwiftShader is slow to put a page together. WebGPU's flags choose their own way.
  const compositing = flags.includes('--enable-unsafe-webgpu') ? [] : ['--disable-gpu-compositing'];
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [...chromiumFlags, ...compositing, ...flags],
  });
  const { server, origin } = await startServer();

  async function open(address, options = {}) {
    const page = await browser.newPage({
      viewport: { width: 640, height: 480 },
      locale: 'en-US',
      ...options,
    });
    page.setDefaultTimeout(120_000);
    watchForProblems(page);
    await page.goto(new URL(address, origin).href);
    return page;
  }

  async function visit(address, action, options) {
    const page = await open(address, options);
    try {
      return await action(page);
    } finally {
      await page.close();
      page.expectNoProblems();
    }
  }

  async function close() {
    await browser.close();
    server.close();
  }

  return { origin, open, visit, close };
}
