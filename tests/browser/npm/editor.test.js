// The language server: native, in the npm package, and in the extension for VS Code.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { build, root, warpcPath } from '../harness.js';
import { framed, startServer } from './editor.js';
import { built, scratchFolder, version } from './project.js';

const folder = scratchFolder({ 'lib/waves.glsl': '// A slow swell.\nfloat swell(float x) { return sin(x); }\n' });
const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
const uri = uriOf('a.warp');
execFileSync('unzip', ['-q', path.join(build, `warpc-${version}.vsix`), '-d', folder]);
const extension = path.join(folder, 'extension');

const endOf = (text) => ({ line: text.split('\n').length - 1, character: text.split('\n').at(-1).length });

function applied(text, edits) {
  const lines = text.split('\n');
  const offset = ({ line, character }) => lines.slice(0, line).join('').length + line + character;
  return edits.reduceRight((rest, { range, newText }) => rest.slice(0, offset(range.start)) + newText + rest.slice(offset(range.end)), text);
}

async function ready(command, ...flags) {
  const server = startServer([...command, '--lsp', ...flags]);
  assert.equal((await server.ask('initialize', { capabilities: {} })).result.serverInfo.version, version);
  return server;
}

const commands = { native: [warpcPath], npm: [process.execPath, built('cli.js')] };

for (const [kind, command] of Object.entries(commands)) {
  describe(`the ${kind} language server`, () => {
    let server;
    before(async () => (server = await ready(command)));
    after(() => server.stop());

    /** The cursor is at the `|`. */
    async function at(method, marked) {
      server.type(uri, marked.replace('|', ''));
      const position = endOf(marked.split('|')[0]);
      return (await server.ask(`textDocument/${method}`, { textDocument: { uri }, position })).result;
    }
    const labels = async (marked) => (await at('completion', marked)).map(({ label }) => label);
    const hover = async (marked) => (await at('hover', marked))?.contents.value;

    async function fixes(checker, text) {
      const diagnostics = await checker.check(uri, text);
      const { result } = await checker.ask('textDocument/codeAction', { textDocument: { uri }, context: { diagnostics } });
      return result.map(({ edit }) => applied(text, edit.changes[uri]));
    }

    it('counts columns in UTF-16, with any line ending', async () => {
      const [{ range, message }] = await server.check(uri, 'float k = 1;\r\n/* é😀 */ offset = postion * k;');
      assert.deepEqual(range, { start: { line: 1, character: 19 }, end: { line: 1, character: 26 } });
      assert.match(message, /did you mean 'position'/);
      assert.match(await hover('/* 😀😀😀😀 */ offset.x = PI|+time;'), /float PI/);
    });

    it('finds nothing wrong with the examples, or with a file that is for including', async () => {
      const examples = path.join(root, 'docs/examples');
      const names = fs.readdirSync(examples).filter((name) => /\.(warp|vert)$/.test(name));
      assert.ok(names.length > 10);
      for (const file of names.map((name) => path.join(examples, name))) {
        const text = fs.readFileSync(file, 'utf8');
        const isTemplate = text.includes('{{');
        if (!isTemplate) assert.deepEqual(await server.check(pathToFileURL(file).href, text), [], file);
      }
      assert.deepEqual(await server.check(uri, '#pragma normals(pixel)\noffset.z = uv.x;'), []);
      assert.deepEqual(await server.check(uri, 'float twice(float x) { return 2 * x; }'), []);
      assert.equal((await server.check(uri, 'float twice(float x) { return 2 * y; }')).length, 1);
    });

    it('reads an included buffer that is not saved, and checks again when that changes', async () => {
      const other = uriOf('lib/unsaved.glsl');
      const [missing] = await server.check(uri, '\n#include "./lib/../lib/unsaved.glsl"\noffset.x = lift(time);');
      assert.match(missing.message, /cannot find/);
      server.type(other, 'float lift(float x) { return oops; }');
      const [broken] = await server.published((params) => params.uri === uri && /oops/.test(params.diagnostics[0]?.message));
      assert.equal(broken.range.start.line, 1);
      assert.equal(broken.relatedInformation[0].location.uri, other);
      server.heard.length = 0;
      server.type(other, 'float lift(float x) { return x; }');
      assert.deepEqual(await server.published((params) => params.uri === uri), []);
    });

    it('offers fixes that leave no error', async () => {
      const strict = await ready(command, '-t', 'vertex');
      const shader = '#version 300 es\nin vec3 position, normal;\nuniform mat4 projectionMatrix, modelViewMatrix;\n';
      const cases = [
        ['offset = postion;', 1],
        ['offset = 0.1 * normal;', 3],
        ['in float weight; // painted\noffset.x = weight;', 1],
        ['in float weight; offset.x = weight;', 1],
        ['uniform sampler2D map;\noffset.y = texture(map, position.xz).r;', 1],
        [`${shader}void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position + sin(position.yzx), 1); }`, 1, server],
      ];
      try {
        for (const [text, count, checker = strict] of cases) {
          const fixed = await fixes(checker, text);
          assert.equal(fixed.length, count, text);
          for (const each of fixed) assert.deepEqual(await checker.check(uri, each), [], each);
        }
      } finally {
        strict.stop();
      }
    });

    it('completes what is in scope, in a file with errors', async () => {
      const text = 'float f(float hidden) { return 1 +; }\nfor (int gone = 0; gone < 2; gone++) {}\nfloat a = min(1, 2), b;\n';
      const names = await labels(`${text}void g(vec3 p) { float inner = @;\n offset.x = |\n float later; }`);
      for (const name of ['f', 'a', 'b', 'p', 'inner', 'position', 'twist', 'smoothstep', 'vec3']) assert.ok(names.includes(name), name);
      for (const name of ['hidden', 'gone', 'later', '_sinc', 'space']) assert.ok(!names.includes(name), name);
      assert.deepEqual(await labels('struct W { vec2 way; float height; };\nuniform W all[2];\nall[int(time)].|'), ['way', 'height']);
      assert.deepEqual(await labels('struct W { vec2 way; } w;\nw.way.|'), ['x', 'y', 'xy']);
      assert.ok((await labels('#pragma |')).includes('texture_step'));
      assert.deepEqual(await labels('// pos|'), []);
      assert.deepEqual(await labels('/* a\n pos| */'), []);
    });

    it('shows types and documentation', async () => {
      assert.match(await hover('position = tw|ist(position, '), /vec3 twist\(vec3 p, vec3 axis, float rate\)[^]*Keeps volume/);
      assert.match(await hover('// How far.\nuniform float k = 1;\n{ vec2 k; }\noffset.x = |k'), /uniform float k\n```\n\nHow far\./);
      assert.match(await hover('float k;\n{ vec2 k; k| }'), /vec2 k/);
      assert.doesNotMatch(await hover('float noise(float x) { return x; }\nnoi|se(1)'), /vec3/);
      assert.equal(await hover('// ti|me'), undefined);
    });

    it('gives the signature of the call that is open', async () => {
      const { signatures, activeSignature, activeParameter } = await at('signatureHelp', 'offset = rotate(position, vec3(0, 1, 0), (2 + |');
      const { label, parameters } = signatures[activeSignature];
      assert.equal(label.slice(...parameters[activeParameter].label), 'float angle');
      assert.equal(await at('signatureHelp', 'offset.x = sin(1) + |'), null);
    });

    it('goes to a definition through an include', async () => {
      const range = { start: { line: 1, character: 6 }, end: { line: 1, character: 11 } };
      const [place] = await at('definition', '#include "lib/waves.glsl"\noffset.x = sw|ell(time) + ;;)');
      assert.deepEqual(place, { uri: uriOf('lib/waves.glsl'), range });
      assert.equal((await at('definition', '#include "lib/wa|ves.glsl"'))[0].uri, place.uri);
    });

    it('answers before a slow warp has compiled', async () => {
      const slow = uriOf('slow.warp');
      server.type(slow, 'float k;\n' + 'position += 0.01 * sin(position.yzx * length(position) + time);\n'.repeat(1500));
      for (let i = 0; i < 3; i++) {
        const { result } = await server.ask('textDocument/hover', { textDocument: { uri: slow }, position: { line: 0, character: 6 } });
        assert.match(result.contents.value, /float k/);
      }
      assert.ok(!server.heard.some(({ params }) => params?.uri === slow));
      await server.published((params) => params.uri === slow);
    });

    it('survives what is no message, and ends as the protocol says', async () => {
      for (const [body, code] of [['{"id":', -32700], ['[]', -32700], ['{}', -32600], ['{"id":"a","method":"b"}', -32601]]) {
        server.write(`junk\r\n${framed(body)}`);
        assert.equal((await server.next((message) => message.error)).error.code, code, body);
      }
      assert.equal((await server.ask('textDocument/hover', 7)).result, null);
      assert.equal((await server.ask('shutdown')).result, null);
      server.notify('exit');
      assert.equal(await server.exited, 0);
    });
  });
}

it("works in Neovim, with the manual's lines", () => {
  const manual = fs.readFileSync(path.join(root, 'docs/editors.md'), 'utf8');
  fs.writeFileSync(path.join(folder, 'init.lua'), manual.match(/```lua\n([^]*?)```/)[1]);
  fs.writeFileSync(path.join(folder, 'n.warp'), '#include "lib/waves.glsl"\n/* é😀 */ offset = postion * swell(time);\n');
  const script = path.join(root, 'tests/browser/npm/neovim.lua');
  const env = { PATH: `${path.dirname(warpcPath)}:${process.env.PATH}`, HOME: folder };
  const flags = ['--headless', '-n', '-u', 'init.lua', 'n.warp', '-S', script];
  const said = JSON.parse(execFileSync('nvim', flags, { cwd: folder, env, timeout: 60_000, stdio: 'pipe' }));
  assert.deepEqual(said, { marked: 'postion', fixed: '/* é😀 */ offset = position * swell(time);', left: 0, file: 'waves.glsl', line: 2 });
});

describe('the extension for VS Code', () => {
  const manifest = JSON.parse(fs.readFileSync(path.join(extension, 'package.json'), 'utf8'));

  it('has a server that runs outside the checkout', async () => {
    assert.ok(fs.existsSync(path.join(extension, manifest.main)));
    const server = await ready([process.execPath, path.join(extension, 'server/cli.js')]);
    const diagnostics = await server.check(uri, 'offset = postion;').finally(server.stop);
    assert.match(diagnostics[0].message, /postion/);
  });

  it('has a grammar that vscode-textmate reads', async () => {
    const require = createRequire(path.join(root, 'src/vscode/package.json'));
    const [textmate, oniguruma] = [require('vscode-textmate'), require('vscode-oniguruma')];
    await oniguruma.loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
    const [{ scopeName, path: file }] = manifest.contributes.grammars;
    const loadGrammar = async () => JSON.parse(fs.readFileSync(path.join(extension, file), 'utf8'));
    const grammar = await new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar(scopeName);
    const scopes = {};
    let state = textmate.INITIAL;
    for (const line of ['#pragma space(world) // why', '/* a', 'sin */ uniform vec3 p2;', 'offset = twist(mine(w.time), 1.5e-3);']) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      for (const token of tokens) scopes[line.slice(token.startIndex, token.endIndex).trim()] = token.scopes[1]?.replace('.warp', '');
      state = ruleStack;
    }
    const expected = {
      '#pragma space': 'keyword.control.directive',
      why: 'comment.line.double-slash',
      sin: 'comment.block',
      uniform: 'keyword.control',
      vec3: 'storage.type',
      offset: 'variable.language',
      twist: 'support.function',
      mine: 'entity.name.function',
      '1.5e-3': 'constant.numeric',
    };
    for (const [text, scope] of Object.entries(expected)) assert.equal(scopes[text], scope, text);
    assert.ok(!('time' in scopes || '2' in scopes));
  });
});
