#include "mesh/formats/draco.h"

#include <draco/compression/mesh/mesh_edgebreaker_decoder.h>
#include <draco/compression/mesh/mesh_sequential_decoder.h>
#include <draco/core/varint_decoding.h>

struct DracoMesh {
  draco::Mesh mesh;
};

namespace {

// A few bytes can ask for gigabytes, so each count is looked at before the decoder acts on it.
template <class Decoder, bool has_vertices_first> struct Bounded : Decoder {
  DracoSize most = {}, size = {};

  bool fits() const {
    return size.triangles <= most.triangles && size.vertices <= most.vertices &&
           size.numbers <= most.numbers;
  }

  bool DecodeConnectivity() override {
    draco::DecoderBuffer ahead = *this->buffer();
    uint32_t first = 0, second = 0;
    if (!draco::DecodeVarint(&first, &ahead) || !draco::DecodeVarint(&second, &ahead)) return false;
    size.vertices = has_vertices_first ? first : second;
    size.triangles = has_vertices_first ? second : first;
    return fits() && Decoder::DecodeConnectivity();
  }

  bool DecodeAllAttributes() override {
    const draco::Mesh *mesh = this->mesh();
    size.vertices = mesh->num_points();
    for (int i = 0; i < mesh->num_attributes(); i++)
      size.numbers += size.vertices * mesh->attribute(i)->num_components();
    return fits() && Decoder::DecodeAllAttributes();
  }
};

template <class Decoder> DracoResult decode_with(draco::DecoderBuffer *buffer, DracoSize most) {
  auto whole = std::make_unique<DracoMesh>();
  Decoder decoder;
  decoder.most = most;
  bool is_decoded = decoder.Decode(draco::DecoderOptions(), buffer, &whole->mesh).ok();
  if (!is_decoded) return {decoder.fits() ? DRACO_DAMAGED : DRACO_TOO_LARGE, decoder.size, nullptr};
  for (int i = 0; i < whole->mesh.num_attributes(); i++)
    whole->mesh.attribute(i)->set_normalized(false);
  decoder.size.triangles = whole->mesh.num_faces();
  return {DRACO_DECODED, decoder.size, whole.release()};
}

DracoResult decode(const unsigned char *bytes, size_t length, DracoSize most) {
  draco::DecoderBuffer buffer;
  buffer.Init(reinterpret_cast<const char *>(bytes), length);
  draco::DecoderBuffer ahead = buffer;
  draco::DracoHeader header;
  if (!draco::PointCloudDecoder::DecodeHeader(&ahead, &header).ok()) return {DRACO_DAMAGED};
  bool is_current = header.version_major == 2 && header.version_minor == 2;
  if (!is_current || header.encoder_type != draco::TRIANGULAR_MESH) return {DRACO_NOT_FOR_GLTF};
  if (header.encoder_method == draco::MESH_SEQUENTIAL_ENCODING)
    return decode_with<Bounded<draco::MeshSequentialDecoder, false>>(&buffer, most);
  return decode_with<Bounded<draco::MeshEdgebreakerDecoder, true>>(&buffer, most);
}

} // namespace

// WebAssembly is built with no exceptions, and there a lack of memory ends the instance.
DracoResult draco_decode(const unsigned char *bytes, size_t length, DracoSize most) {
#ifdef __cpp_exceptions
  try {
    return decode(bytes, length, most);
  } catch (const std::exception &) {
    return {DRACO_DAMAGED};
  }
#else
  return decode(bytes, length, most);
#endif
}

bool draco_read_indices(const DracoMesh *whole, int *indices) {
  const draco::Mesh &mesh = whole->mesh;
  for (draco::FaceIndex face(0); face < mesh.num_faces(); ++face)
    for (draco::PointIndex corner : mesh.face(face)) {
      if (corner.value() >= mesh.num_points()) return false;
      *indices++ = static_cast<int>(corner.value());
    }
  return true;
}

bool draco_read_attribute(const DracoMesh *whole, int id, int width, float *values) {
  const draco::PointAttribute *attribute = whole->mesh.GetAttributeByUniqueId(id);
  if (!attribute || attribute->num_components() != width) return false;
  for (draco::PointIndex point(0); point < whole->mesh.num_points(); ++point, values += width) {
    draco::AttributeValueIndex index = attribute->mapped_index(point);
    if (index.value() >= attribute->size()) return false;
    if (!attribute->ConvertValue(index, static_cast<int8_t>(width), values)) return false;
  }
  return true;
}

void draco_free(DracoMesh *mesh) { delete mesh; }
