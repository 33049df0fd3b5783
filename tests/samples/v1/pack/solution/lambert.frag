#version 330 core
in vec3 worldNormal;
uniform vec3 lightDirection; // points to the light
uniform vec3 lightColor;
uniform vec3 diffuseColor;
uniform vec3 ambientLight;
out vec4 color;

void main() {
    // STEP diffuse
    vec3 N = normalize(worldNormal);
    vec3 diffuse = diffuseColor * max(dot(N, lightDirection), 0.0) * lightColor;
    // END diffuse
    color = vec4(ambientLight * diffuseColor + diffuse, 1.0);
}
