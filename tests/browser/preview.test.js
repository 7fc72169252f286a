// The preview's tests run as one file, so that they start one browser.
import './preview/page.js';
import './preview/inputs.js';
import './preview/types.js';
import './preview/meshes.js';
import './preview/slopes.js';
import './preview/given.js';
import './preview/keeping.js';
import './preview/addresses.js';
import './preview/sculpt.js';
