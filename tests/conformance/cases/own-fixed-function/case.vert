varying vec3 facing;
void main() {
    facing = gl_NormalMatrix * gl_Normal;
    gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;
    gl_FrontColor = gl_Color * 0.8;
    gl_Position = ftransform();
}
