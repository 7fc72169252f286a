{{version}}
{{header}}

in vec3 aPosition;
in vec3 aNormal;
in vec2 aTexCoord;
in vec4 aVertexColor;

out vec3 vNormal;
out vec3 vPosition;
out vec2 vTexCoord;
out vec4 vColor;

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
{{#if modelMatrix}}
  mat4 modelMatrix = uModelMatrix;
{{/if}}
{{#if viewMatrix}}
  mat4 viewMatrix = uViewMatrix;
{{/if}}
{{#if projectionMatrix}}
  mat4 projectionMatrix = uProjectionMatrix;
{{/if}}

  {{warp}}

{{#if world}}
  vec4 viewPosition = uViewMatrix * vec4(position, 1.0);
  vec3 viewNormal = (uViewMatrix * vec4(normal, 0.0)).xyz;
{{#else}}
  vec4 viewPosition = uModelViewMatrix * vec4(position, 1.0);
  vec3 viewNormal = uNormalMatrix * normal;
{{/if}}
  {{normalize viewNormal}}
  vNormal = viewNormal;
  vPosition = viewPosition.xyz;
  vTexCoord = aTexCoord;
  vColor = aVertexColor;
  gl_Position = uProjectionMatrix * viewPosition;
}
