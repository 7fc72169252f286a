{{#if pixel}}
{{include parts/named-matrices.glsl}}
  {{pixel}}

{{include parts/view-normal.glsl}}
{{#else}}
  vec3 viewNormal = vNormal;
  {{normalize viewNormal}}
{{/if}}
