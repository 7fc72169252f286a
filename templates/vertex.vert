{{version}}
{{header}}

in vec3 aPosition;
in vec3 aNormal;
in vec2 aTexCoord;
in vec4 aVertexColor;

{{#if pixel}}
{{#else}}
out vec3 vNormal;
{{/if}}
out vec3 vPosition;
out vec2 vTexCoord;
out vec4 vColor;

{{include parts/matrices.glsl}}
{{declarations}}

void main() {
{{#if world}}
  vec3 position = (uModelMatrix * vec4(aPosition, 1.0)).xyz;
  // The model's inverse transpose, up to scale: its cofactors, and the sign of its determinant.
  vec3 modelX = uModelMatrix[0].xyz, modelY = uModelMatrix[1].xyz, modelZ = uModelMatrix[2].xyz;
  vec3 modelXY = cross(modelX, modelY);
  vec3 normal = aNormal.z * modelXY + cross(modelZ, aNormal.y * modelX - aNormal.x * modelY);
  normal *= (dot(modelXY, modelZ) < 0.0 ? -1.0 : 1.0) * inversesqrt(max(dot(normal, normal), 1e-37));
{{#else}}
  vec3 position = aPosition;
  vec3 normal = aNormal;
{{#if normal}}
  {{normalize normal}}
{{/if}}
{{/if}}
{{#if uv}}
  vec2 uv = aTexCoord;
{{/if}}
{{#if color}}
  vec4 color = aVertexColor;
{{/if}}
{{include parts/named-matrices.glsl}}

  {{warp}}

{{#if world}}
  vec4 viewPosition = uViewMatrix * vec4(position, 1.0);
{{#else}}
  vec4 viewPosition = uModelViewMatrix * vec4(position, 1.0);
{{/if}}
{{#if pixel}}
{{#else}}
{{include parts/view-normal.glsl}}
  vNormal = viewNormal;
{{/if}}
  vPosition = viewPosition.xyz;
  vTexCoord = aTexCoord;
  vColor = aVertexColor;
  gl_Position = uProjectionMatrix * viewPosition;
}
