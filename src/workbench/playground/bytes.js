// Base64 and compression, by the browser's own means.

/** @param {string} text In either alphabet, padded or not. */
export function fromBase64(text) {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** @param {Uint8Array} bytes */
export function toBase64Url(bytes) {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/**
 * Throws a RangeError as soon as more than `most` bytes come out.
 * @param {BlobPart} input
 * @param {CompressionStream | DecompressionStream} transform
 */
export async function passThrough(input, transform, most = Infinity) {
  const reader = new Blob([input]).stream().pipeThrough(transform).getReader();
  const chunks = [];
  let length = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    length += next.value.length;
    if (length > most) throw new RangeError('too large');
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
