// The part of a link after its `#`. Links must open in every later release, so a new format takes a
// new number, and the readers of the old ones stay.
//
//     v1=BASE64URL(ZLIB(UTF-8(JSON { "name": "twist.warp", "source": "..." })))
//     v2=the same, with all the fields of a Draft
//
// zlib has a checksum, so a link that was damaged on its way does not open as some other warp.
import { fromBase64, passThrough, toBase64Url } from './bytes.js';
import { draftOf } from './data.js';

/** @import { Draft } from './data.js' */

// Browsers refuse an address of much more.
const LONGEST_LINK = 1_000_000;
// Of the JSON: a small link can unpack to a thousand times its size.
const MOST_BYTES = 16 << 20;

/** @type {(draft: Draft) => Promise<string | null>} Null if it does not fit. */
export async function encodeLink(draft) {
  const json = new Blob([JSON.stringify(draft)]);
  if (json.size > MOST_BYTES) return null;
  const link = `v2=${toBase64Url(await passThrough(json, new CompressionStream('deflate')))}`;
  return link.length <= LONGEST_LINK ? link : null;
}

/** @type {(text: string) => Promise<Draft>} A draft of version 1 is one that lacks the later fields. */
async function readDraft(text) {
  const bytes = await passThrough(fromBase64(text), new DecompressionStream('deflate'), MOST_BYTES);
  const draft = draftOf(JSON.parse(new TextDecoder().decode(bytes)));
  const marks = [...(draft.model === null ? [] : [draft.model]), ...Object.values(draft.images)];
  const texts = [draft.name, draft.source, draft.view, ...marks.flatMap(({ name, key }) => [name, key])];
  if (texts.some((each) => typeof each !== 'string')) throw new TypeError('not a warp');
  return draft;
}

/** @type {(link: string) => Promise<Draft>} Throws an error that is fit to show. */
export async function decodeLink(link) {
  const [, version, text] = link.match(/^v(\d+)=([\w-]*)/) ?? [];
  if (!version) throw new Error('This link holds no warp.');
  if (!['1', '2'].includes(version)) throw new Error('This link was made by a later release of warpc. Open it in that playground.');
  try {
    return await readDraft(text);
  } catch (cause) {
    if (cause instanceof RangeError) throw new Error('The warp in this link is larger than warpc can compile.', { cause });
    throw new Error('This link is damaged: it may have been cut short. Ask for the whole of it.', { cause });
  }
}
