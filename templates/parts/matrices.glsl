{{#if world}}
uniform mat4 uModelMatrix;
uniform mat4 uViewMatrix;
uniform mat4 uProjectionMatrix;
{{#else}}
uniform mat4 uModelViewMatrix;
uniform mat4 uProjectionMatrix;
uniform mat3 uNormalMatrix;
{{#if modelMatrix}}
uniform mat4 uModelMatrix;
{{/if}}
{{#if viewMatrix}}
uniform mat4 uViewMatrix;
{{/if}}
{{/if}}
