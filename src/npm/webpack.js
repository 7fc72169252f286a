import { plugins } from './plugin.js';

export default plugins.webpack;

// What require() gives, for a configuration that is CommonJS.
const forRequire = plugins.webpack;
export { forRequire as 'module.exports' };
