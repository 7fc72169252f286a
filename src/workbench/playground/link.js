// The part of a link after its `#`. Links must open in every later release, so a new format takes a
// new number, and the readers of the old ones stay.
//
//     v1=BASE64URL(ZLIB(UTF-8(JSON { "name": "twist.warp", "source": "..." })))
//
// zlib has a checksum, so a link that was damaged on its way does not open as some other warp.
import { fromBase64, passThrough, toBase64Url } from './bytes.js';

/** @import { Draft } from './data.js' */

// Browsers refuse an address of much more.
const LONGEST_LINK = 1_000_000;
// Of the JSON: a small link can unpack to a thousand times its size.
const MOST_BYTES = 16 << 20;

/** @type {(draft: Draft) => Promise<string | null>} Null if it does not fit. */
export async function encodeLink({ name, source }) {
  const json = new Blob([JSON.stringify({ name, source })]);
  if (json.size > MOST_BYTES) return null;
  const link = `v1=${toBase64Url(await passThrough(json, new CompressionStream('deflate')))}`;
  return link.length <= LONGEST_LINK ? link : null;
}

/** @type {(text: string) => Promise<Draft>} */
async function readVersion1(text) {
  const bytes = await passThrough(fromBase64(text), new DecompressionStream('deflate'), MOST_BYTES);
  const { name, source } = JSON.parse(new TextDecoder().decode(bytes));
  if (typeof name !== 'string' || typeof source !== 'string') throw new TypeError('not a warp');
  return { name, source };
}

/** @type {(link: string) => Promise<Draft>} Throws an error that is fit to show. */
export async function decodeLink(link) {
  const [, version, text] = link.match(/^v(\d+)=([\w-]*)/) ?? [];
  if (!version) throw new Error('This link holds no warp.');
  if (version !== '1') throw new Error('This link was made by a later release of warpc. Open it in that playground.');
  try {
    return await readVersion1(text);
  } catch (cause) {
    if (cause instanceof RangeError) throw new Error('The warp in this link is larger than warpc can compile.', { cause });
    throw new Error('This link is damaged: it may have been cut short. Ask for the whole of it.', { cause });
  }
}
