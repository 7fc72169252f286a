{{#if world}}
  vec3 viewNormal = (uViewMatrix * vec4(normal, 0.0)).xyz;
{{#else}}
  vec3 viewNormal = uNormalMatrix * normal;
{{/if}}
  {{normalize viewNormal}}
