// Phong lighting with one directional light. Both stages include it, and there is nothing to change here.

struct Material {
    vec3 diffuse;
    vec3 specular;
    vec3 ambient;
    float shininess; // @range(1, 128)
};

struct DirectionalLight {
    vec3 diffuse;
    vec3 specular;
    vec3 ambient;
    vec3 direction; // a unit vector that points away from the light
};

uniform Material material;
uniform DirectionalLight light;

// The colour of a point. N is its normal and V points to the eye: both in world space, both of length 1.
vec3 shade(vec3 N, vec3 V) {
    vec3 L = -light.direction;
    vec3 R = reflect(-L, N);
    float lambert = max(dot(N, L), 0.0);
    float highlight = pow(max(dot(R, V), 0.0), material.shininess);
    return material.ambient * light.ambient
         + material.diffuse * light.diffuse * lambert
         + material.specular * light.specular * highlight;
}
