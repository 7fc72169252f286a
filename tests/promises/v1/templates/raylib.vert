{{version}}
{{header}}
// A template with raylib's names: warpc twist.warp --std 330 --template raylib.vert -o twist.vs
// It writes what raylib's lighting examples read, in world space.

in vec3 vertexPosition;
in vec2 vertexTexCoord;
in vec3 vertexNormal;
in vec4 vertexColor;

out vec3 fragPosition;
out vec2 fragTexCoord;
out vec4 fragColor;
out vec3 fragNormal;

uniform mat4 matModel;
uniform mat4 matNormal;
{{#if world}}
uniform mat4 matView;
uniform mat4 matProjection;
{{#else}}
uniform mat4 mvp;
{{/if}}
{{declarations}}

void main() {
{{#if world}}
  vec3 position = (matModel * vec4(vertexPosition, 1.0)).xyz;
  vec3 normal = (matNormal * vec4(vertexNormal, 0.0)).xyz;
{{#else}}
  vec3 position = vertexPosition;
  vec3 normal = vertexNormal;
{{/if}}
  {{normalize normal}}
{{#if uv}}
  vec2 uv = vertexTexCoord;
{{/if}}
{{#if color}}
  vec4 color = vertexColor;
{{/if}}
{{#if modelMatrix}}
  mat4 modelMatrix = matModel;
{{/if}}

  {{warp}}

{{#if world}}
  fragPosition = position;
  gl_Position = matProjection * (matView * vec4(position, 1.0));
{{#else}}
  fragPosition = (matModel * vec4(position, 1.0)).xyz;
  normal = (matNormal * vec4(normal, 0.0)).xyz;
  gl_Position = mvp * vec4(position, 1.0);
{{/if}}
  {{normalize normal}}
  fragNormal = normal;
  fragTexCoord = vertexTexCoord;
  fragColor = vertexColor;
}
