#include "target/engines.h"

#include "write/reserved.h"

static const OptionalAttribute three_attributes[] = {{"color", "USE_COLOR"},
                                                     {"instanceColor", "USE_INSTANCING_COLOR"},
                                                     {"instanceMatrix", "USE_INSTANCING"},
                                                     {"skinIndex", "USE_SKINNING"},
                                                     {"skinWeight", "USE_SKINNING"},
                                                     {"tangent", "USE_TANGENT"},
                                                     {"uv1", "USE_UV1"},
                                                     {"uv2", "USE_UV2"},
                                                     {"uv3", "USE_UV3"},
                                                     {NULL}};

static const OptionalAttribute babylon_attributes[] = {{"color", "VERTEXCOLOR"},
                                                       {"instanceColor", "INSTANCESCOLOR"},
                                                       {"tangent", "TANGENT"},
                                                       {"uv2", "UV2"},
                                                       {"uv3", "UV3"},
                                                       {"uv4", "UV4"},
                                                       {"uv5", "UV5"},
                                                       {"uv6", "UV6"},
                                                       {NULL}};

const Host three_host = {three_attributes, .culls = true};
const Host tsl_host = {three_attributes, .builds_nodes = true, .culls = true};
const Host p5_host = {(const OptionalAttribute[]){{NULL}}, .has_only_floats = true,
                      .places_by_hooks = true};
const Host babylon_host = {babylon_attributes, .culls = true, .fragile_word = "varying"};

// tests/browser/names.test.js holds these lists against the engines, by building their shaders with
// each of their words. Names that only some materials take are found as the module runs, and so are
// macros, which vary with the scene.
const TakenNames three_names = {
    "three.js",
    .always = "cameraPosition isOrthographic modelMatrix modelViewMatrix normal "
              "normalMatrix position projectionMatrix uv viewMatrix",
    .lit = "F_Schlick IncidentLight ReflectedLight average equirectUv inverseTransformDirection "
           "isPerspectiveMatrix max3 pow2 pow3 pow4 precisionSafeLength rand transformDirection "
           "transformDirectionByInverseViewMatrix transformNormalByInverseViewMatrix vNormal "
           "vViewPosition"};

const TakenNames tsl_names = {
    "three.js", .reserves = wgsl_reserves,
    .always = "instanceIndex modelViewMatrix normal normalLocal object position positionLocal "
              "render uv v_positionView varyings vertexIndex"};

const TakenNames p5_names = {
    "p5.js",
    .always = "_lambertDiffuse _light _phongSpecular aPosition aVertexColor getTexture "
              "uMaterialColor uModelMatrix uModelViewMatrix uProjectionMatrix uViewMatrix vColor",
    .lit = "Vertex aNormal aTexCoord uNormalMatrix uUseVertexColor vAmbientColor vNormal vTexCoord "
           "vViewPosition"};

const TakenNames babylon_names = {
    "Babylon.js",
    .always =
        "BonesPerMesh Epsilon GammaEncodePowerApprox LinearEncodePowerApprox LuminanceEncodeApprox "
        "Material Scene avg cameraInfo dither double_refract equirectangularToCubemapDirection "
        "extractBits fromRGBD getLuminance getLuminanceUnclamped getRand inverseMat3 "
        "inverseProjection max3 min3 multiScatterToSingleScatterAlbedo onlyBitPosition "
        "parallaxCorrectNormal plasticSequence pointSize position pow5 projection reflectionMatrix "
        "rgbdMaxRange singleScatterToMultiScatterAlbedo sqrtClamped square toGammaSpace "
        "toLinearSpace toRGBD transposeMat3 uint2float vEyePosition vPositionW vReflectionInfos "
        "vReflectionPosition vReflectionSize vTangentSpaceParams vTextureRepetitionHexTilingParams "
        "view viewProjection visibility world",
    .lit = "Light0 Light1 light0 light1 normal vNormalW"};

// Its vertex shader is the vertex target's, whose template says which names it takes.
const TakenNames preview_names = {
    "the preview",
    .uniforms =
        "warpcChecker warpcChrome warpcColor warpcFaceted warpcLineOpacity warpcNormalAsColor "
        "warpcLit warpcMirror warpcPanel warpcPixel warpcShade warpcSquares warpcUnit"};
