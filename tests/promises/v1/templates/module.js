export const name = '{{name}}';
export const source = `{{source|js}}`;
export const reflection = (
{{reflect}}
);
export const header = `{{header|js}}`;
export const functions = `{{functions|js}}`;
export const exact = `{{vertex_shader|js}}`;
export const plain = `{{vertex_shader none|js}}`;
export const rough = `{{vertex_shader differences|js}}`;
export function nested() {{ return 1; }}
