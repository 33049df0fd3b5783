varying vec3 facing;
void main() { gl_FragData[0] = gl_Color * vec4(gl_TexCoord[0].st, facing.z, 1.0); }
