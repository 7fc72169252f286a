{{#if modelMatrix}}
  mat4 modelMatrix = uModelMatrix;
{{/if}}
{{#if viewMatrix}}
  mat4 viewMatrix = uViewMatrix;
{{/if}}
{{#if projectionMatrix}}
  mat4 projectionMatrix = uProjectionMatrix;
{{/if}}
