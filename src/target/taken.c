// tests/browser/names.test.js holds these lists against the engines, by building their shaders with
// each of their words. Names that only some materials take are found as the module runs, and so are
// macros, which vary with the scene.
#include "target/taken.h"

#include "write/reserved.h"

static const char module[] =
    "WarpVertex warpEnterWorld warpFrame warpNormal warpPoint warpReadMesh "
    "warpSurface warpTangent warpUnit warpVertex";

const TakenNames three_names = {
    "three.js", module,
    .always = "cameraPosition isOrthographic modelMatrix modelViewMatrix normal "
              "normalMatrix position projectionMatrix uv viewMatrix",
    .lit = "F_Schlick IncidentLight ReflectedLight average equirectUv inverseTransformDirection "
           "isPerspectiveMatrix max3 pow2 pow3 pow4 precisionSafeLength rand transformDirection "
           "transformDirectionByInverseViewMatrix transformNormalByInverseViewMatrix vNormal "
           "vViewPosition"};

const TakenNames tsl_names = {
    "three.js", "warpLocal0 warpLocal1 warpLocal2", .reserves = wgsl_reserves,
    .always = "instanceIndex modelViewMatrix normal normalLocal object position positionLocal "
              "render uv v_positionView varyings vertexIndex"};

const TakenNames p5_names = {
    "p5.js", module,
    .always = "_lambertDiffuse _light _phongSpecular aPosition aVertexColor getTexture "
              "uMaterialColor uModelMatrix uModelViewMatrix uProjectionMatrix uViewMatrix vColor "
              "warpToView",
    .lit = "Vertex aNormal aTexCoord uNormalMatrix uUseVertexColor vAmbientColor vNormal vTexCoord "
           "vViewPosition warpViewTangent"};

const TakenNames babylon_names = {
    "Babylon.js", module,
    .always =
        "BonesPerMesh Epsilon GammaEncodePowerApprox LinearEncodePowerApprox LuminanceEncodeApprox "
        "Material Scene avg cameraInfo dither double_refract equirectangularToCubemapDirection "
        "extractBits fromRGBD getLuminance getLuminanceUnclamped getRand inverseMat3 "
        "inverseProjection max3 min3 multiScatterToSingleScatterAlbedo onlyBitPosition "
        "parallaxCorrectNormal plasticSequence pointSize position pow5 projection reflectionMatrix "
        "rgbdMaxRange singleScatterToMultiScatterAlbedo sqrtClamped square toGammaSpace "
        "toLinearSpace toRGBD transposeMat3 uint2float vEyePosition vPositionW vReflectionInfos "
        "vReflectionPosition vReflectionSize vTangentSpaceParams vTextureRepetitionHexTilingParams "
        "view viewProjection visibility warpBones world",
    .lit = "Light0 Light1 light0 light1 normal vNormalW"};

// Its vertex shader is the vertex target's, whose template says which names it takes.
const TakenNames preview_names = {
    "the preview",
    .uniforms = "warpcChecker warpcColor warpcFaceted warpcLineOpacity warpcNormalAsColor"};
