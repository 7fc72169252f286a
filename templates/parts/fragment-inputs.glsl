{{#if pixel}}
in vec3 vPosition;
in vec2 vTexCoord;
in vec4 vColor;

{{include parts/matrices.glsl}}
{{declarations}}
{{#else}}
in vec3 vNormal;
in vec3 vPosition;
{{/if}}
