#version 400
// Places the mesh, and passes on what lighting needs, in world space. There is nothing to change here.

uniform mat4 projMat, viewMat, modelMat;
uniform mat3 NIT; // takes normals to world space: the inverse transpose of modelMat

in vec3 vPosition;
in vec3 vNormal;

out vec3 surfel_position;
out vec3 surfel_normal;
out vec3 cameraPosition;

void main() {
    vec4 world = modelMat * vec4(vPosition, 1.0);
    surfel_position = world.xyz;
    surfel_normal = normalize(NIT * vNormal);
    cameraPosition = inverse(viewMat)[3].xyz;
    gl_Position = projMat * viewMat * world;
}
