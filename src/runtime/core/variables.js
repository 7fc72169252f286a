// The part for a warp that has attributes or varyings of its own.

import { padsGlsl } from 'generated';
import { checkIntegers, checkMatrices } from './attributes.js';
import { nameError, watchNextProgram } from './names.js';

export const variables = { checkIntegers, checkMatrices, nameError, watchNextProgram, padsGlsl };
