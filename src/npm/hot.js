// Runs in the page, under Vite's development server: an edited warp takes the place of the old one in
// the running scene, with the values that the program has set.

/** @typedef {{uniforms: Record<string, any>, set: (name: any, value?: any) => void}} Controls */

/** @param {unknown} value A texture is too large to compare, and is never a default. */
const textOf = (value) => (Object(value).constructor === Object || Array.isArray(value) ? JSON.stringify(value) : value);

/**
 * Controls that outlast the warp behind them.
 * @param {Controls} first
 * @param {string[]} given The names that have been set already.
 */
function lastingControls(first, given) {
  let current = first;
  const chosen = new Set(given);
  const snapshot = () => new Map(Object.entries(current.uniforms).map(([name, value]) => [name, textOf(value)]));
  let untouched = snapshot();

  /** @type {Controls['set']} */
  function set(name, value) {
    if (typeof name !== 'string') return Object.entries(name).forEach((entry) => set(...entry));
    current.set(name, value);
    if (value !== null) chosen.add(name.split(/[.[]/)[0]);
    else if (chosen.delete(name)) untouched.set(name, textOf(current.uniforms[name]));
  }

  /** @type {ProxyHandler<object>} */
  const forwarding = {
    get: (_, name) => Reflect.get(current.uniforms, name),
    has: (_, name) => name in current.uniforms,
    ownKeys: () => Reflect.ownKeys(current.uniforms),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(current.uniforms, name),
    set: (_, name, value) => (set(String(name), value), true),
  };

  /** @param {Controls} next What was never set follows its new default. */
  function moveTo(next) {
    const old = current.uniforms;
    // A member may have changed without passing through `set`.
    for (const [name, text] of snapshot()) if (text !== untouched.get(name)) chosen.add(name);
    current = next;
    untouched = snapshot();
    for (const name of chosen) {
      try {
        next.set(name, old[name]);
      } catch {
        // The uniform is gone, or has another type.
        chosen.delete(name);
      }
    }
  }

  return { controls: { uniforms: new Proxy({}, forwarding), set }, moveTo };
}

const attachmentMark = Symbol.for('warpc.attachment');

/** @typedef {{replace: (next: Function) => void, drawnMillis: () => number}} LiveCall */

/**
 * One call of a module's function.
 * @param {Function} apply
 * @param {any[]} given Its arguments.
 * @param {number} valuesAt Which of them has the values.
 * @param {Set<LiveCall>} live Those whose warps have not been removed.
 */
function lastingCall(apply, given, valuesAt, live) {
  let current = apply(...given);
  const shared = lastingControls(current, Object.keys(given[valuesAt] ?? {}));
  /** @type {Map<object, ReturnType<typeof lastingControls>>} */
  const own = new Map();

  /** @param {Function} next */
  function replace(next) {
    const old = current;
    current = next(...Object.assign([...given], { [valuesAt]: {} }));
    current[attachmentMark]?.takeOver(old[attachmentMark]);
    shared.moveTo(current);
    for (const [object, { moveTo }] of own) moveTo(current.of(object));
    old.remove?.();
  }

  /** @param {object} object */
  function of(object) {
    const values = own.get(object) ?? lastingControls(current.of(object), []);
    own.set(object, values);
    return values.controls;
  }

  let sketchedMillis = 0;
  const call = { replace, drawnMillis: () => current[attachmentMark]?.drawnMillis ?? sketchedMillis };

  /** @param {string} name */
  const forward = (name) => (/** @type {unknown[]} */ ...values) => {
    if (name === 'remove') live.delete(call);
    if (name === 'add') live.add(call);
    if (name === 'draw') sketchedMillis = performance.now();
    return current[name](...values);
  };
  live.add(call);
  const calls = Object.fromEntries(Object.keys(current).map((name) => [name, forward(name)]));
  return { ...calls, ...shared.controls, ...(current.of && { of }) };
}

const PATIENCE_MILLIS = 500;

/**
 * A page that is not drawing the warp would never show the new one. A hidden page has no frames, so
 * it is asked once it is seen again.
 * @param {Set<LiveCall>} live
 */
async function isBeingDrawn(live) {
  const start = await new Promise(requestAnimationFrame);
  for (let frame = 0; frame < 4 || performance.now() < start + PATIENCE_MILLIS; frame++) {
    await new Promise(requestAnimationFrame);
    if ([...live].some(({ drawnMillis }) => drawnMillis() >= start)) return true;
  }
  return false;
}

/** @type {(live: Set<LiveCall>, apply: Function) => Promise<void>} */
async function replaceAll(live, apply) {
  if (!(await isBeingDrawn(live))) throw new Error('the warp is not being drawn');
  for (const { replace } of live) replace(apply);
}

/**
 * Gives what the module exports. Run again after an edit, it replaces the warp wherever it is in use.
 * @param {{data: Record<string, any>, invalidate: (reason: string) => void}} hot
 * @param {string} target
 * @param {Function} apply
 */
export function replaceable(hot, target, apply) {
  const { data } = hot;
  if (data.live) replaceAll(data.live, apply).catch((error) => hot.invalidate(error.message));
  data.apply = apply;
  data.live ??= new Set();
  return (/** @type {any[]} */ ...given) => {
    const [first] = given;
    const startsWithTarget = target === 'p5' || Array.isArray(first) || first?.isObject3D || first?.isMaterial;
    return lastingCall(data.apply, given, startsWithTarget ? 1 : 2, data.live);
  };
}
