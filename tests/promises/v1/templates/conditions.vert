{{version}}
/*
{{name}}:{{#if world}} world{{#else}} model{{/if}}{{#if es100}} es100{{/if}}
{{#if normal}}
normal
  {{#if uv}}
and uv
  {{#else}}
without uv
  {{/if}}
{{/if}}
{{#if color}}color{{#else}}no color{{/if}}, {{#if modelMatrix}}modelMatrix{{#else}}no modelMatrix{{/if}}
*/
void main() { gl_Position = vec4(0.0); }
