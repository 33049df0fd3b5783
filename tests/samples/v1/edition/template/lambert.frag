#version 330 core
in vec3 worldNormal;
uniform vec3 lightDirection; // points to the light
uniform vec3 lightColor;
uniform vec3 diffuseColor;
uniform vec3 ambientLight;
out vec4 color;

void main() {
    // STEP diffuse
    // TODO: the diffuse term.
    vec3 diffuse = vec3(0.0);
    // END diffuse
    color = vec4(ambientLight * diffuseColor + diffuse, 1.0);
}
