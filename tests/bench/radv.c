#include "radv.h"

#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#include "../support/files.h"

#define INFO(name) .sType = VK_STRUCTURE_TYPE_##name##_CREATE_INFO
#define MUST(call) require(call, #call)

enum { ATTRIBUTE_COUNT = 8, MOST_STATISTICS = 100 };

static VkDevice device;
static VkPipelineLayout layout;

static void require(VkResult result, const char *call) {
  if (result != VK_SUCCESS) fail_test("Vulkan error %d from %s", result, call);
}

// With a family forced, RADV offers a device that compiles for it but cannot draw.
static VkPhysicalDevice pretended_gpu(void) {
  setenv("VK_ICD_FILENAMES", paths_matching("/usr/share/vulkan/icd.d/radeon_icd*")[0], 1);
  setenv("RADV_FORCE_FAMILY", "navi21", 1);
  // Culling would add its own code to the vertex stage.
  setenv("RADV_DEBUG", "nocache,nonggc", 1);
  VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                   .apiVersion = VK_API_VERSION_1_3};
  VkInstanceCreateInfo info = {INFO(INSTANCE), .pApplicationInfo = &application};
  VkInstance instance = NULL;
  MUST(vkCreateInstance(&info, NULL, &instance));
  VkPhysicalDevice gpu = NULL;
  MUST(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu));
  return gpu;
}

static void create_device(void) {
  VkPhysicalDeviceVulkan13Features rendering = {
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, .dynamicRendering = true};
  VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR, &rendering,
      true};
  const char *extensions[] = {"VK_KHR_pipeline_executable_properties"};
  float priority = 0;
  VkDeviceQueueCreateInfo queue = {INFO(DEVICE_QUEUE), .queueCount = 1,
                                   .pQueuePriorities = &priority};
  VkDeviceCreateInfo info = {INFO(DEVICE),
                             &statistics,
                             .queueCreateInfoCount = 1,
                             &queue,
                             .enabledExtensionCount = LENGTH_OF(extensions),
                             extensions};
  MUST(vkCreateDevice(pretended_gpu(), &info, NULL, &device));
}

// --std 450 puts all uniforms in one block at binding 0.
static void create_layout(void) {
  VkDescriptorSetLayoutBinding block = {.descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
                                        .descriptorCount = 1,
                                        .stageFlags = VK_SHADER_STAGE_ALL_GRAPHICS};
  VkDescriptorSetLayoutCreateInfo set_info = {INFO(DESCRIPTOR_SET_LAYOUT), .bindingCount = 1,
                                              &block};
  VkDescriptorSetLayout set = VK_NULL_HANDLE;
  MUST(vkCreateDescriptorSetLayout(device, &set_info, NULL, &set));
  VkPipelineLayoutCreateInfo info = {INFO(PIPELINE_LAYOUT), .setLayoutCount = 1, &set};
  MUST(vkCreatePipelineLayout(device, &info, NULL, &layout));
}

static VkPipelineShaderStageCreateInfo stage_from(const char *path, VkShaderStageFlagBits kind) {
  VkShaderModuleCreateInfo code = {INFO(SHADER_MODULE)};
  code.pCode = (const uint32_t *)load_bytes(path, &code.codeSize);
  VkPipelineShaderStageCreateInfo stage = {INFO(PIPELINE_SHADER_STAGE), .stage = kind,
                                           .pName = "main"};
  MUST(vkCreateShaderModule(device, &code, NULL, &stage.module));
  return stage;
}

// Every location reads four floats from one buffer.
static VkPipelineVertexInputStateCreateInfo vertex_input(void) {
  static const VkVertexInputBindingDescription buffer = {.stride =
                                                             sizeof(float[ATTRIBUTE_COUNT][4])};
  static VkVertexInputAttributeDescription attributes[ATTRIBUTE_COUNT];
  for (int i = 0; i < ATTRIBUTE_COUNT; i++) {
    attributes[i].location = i;
    attributes[i].format = VK_FORMAT_R32G32B32A32_SFLOAT;
    attributes[i].offset = i * sizeof(float[4]);
  }
  return (VkPipelineVertexInputStateCreateInfo){INFO(PIPELINE_VERTEX_INPUT_STATE),
                                                .vertexBindingDescriptionCount = 1, &buffer,
                                                ATTRIBUTE_COUNT, attributes};
}

// Triangles into one colour target. Without a target the driver would drop the normal as unused.
static VkPipeline create_pipeline(const VkPipelineShaderStageCreateInfo stages[2]) {
  static const VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
  static const VkDynamicState set_later[] = {VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT,
                                             VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT};
  static const VkPipelineColorBlendAttachmentState all_channels = {.colorWriteMask = 0xF};
  VkPipelineRenderingCreateInfo target = {INFO(PIPELINE_RENDERING), .colorAttachmentCount = 1,
                                          &format};
  VkPipelineVertexInputStateCreateInfo input = vertex_input();
  VkPipelineInputAssemblyStateCreateInfo assembly = {
      INFO(PIPELINE_INPUT_ASSEMBLY_STATE), .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
  VkPipelineViewportStateCreateInfo viewport = {INFO(PIPELINE_VIEWPORT_STATE)};
  VkPipelineRasterizationStateCreateInfo raster = {INFO(PIPELINE_RASTERIZATION_STATE),
                                                   .lineWidth = 1};
  VkPipelineMultisampleStateCreateInfo samples = {INFO(PIPELINE_MULTISAMPLE_STATE),
                                                  .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
  VkPipelineColorBlendStateCreateInfo blend = {INFO(PIPELINE_COLOR_BLEND_STATE),
                                               .attachmentCount = 1, &all_channels};
  VkPipelineDynamicStateCreateInfo dynamic = {INFO(PIPELINE_DYNAMIC_STATE),
                                              .dynamicStateCount = LENGTH_OF(set_later), set_later};
  VkGraphicsPipelineCreateInfo info = {INFO(GRAPHICS_PIPELINE),
                                       &target,
                                       VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
                                       .stageCount = 2,
                                       stages,
                                       &input,
                                       &assembly,
                                       .pViewportState = &viewport,
                                       &raster,
                                       &samples,
                                       .pColorBlendState = &blend,
                                       &dynamic,
                                       layout};
  VkPipeline pipeline = VK_NULL_HANDLE;
  MUST(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
  return pipeline;
}

static int statistic(VkPipeline pipeline, RadvStage stage, const char *name) {
  PFN_vkGetPipelineExecutableStatisticsKHR get_statistics =
      (PFN_vkGetPipelineExecutableStatisticsKHR)vkGetDeviceProcAddr(
          device, "vkGetPipelineExecutableStatisticsKHR");
  VkPipelineExecutableInfoKHR executable = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR,
                                            .pipeline = pipeline, .executableIndex = stage};
  uint32_t count = MOST_STATISTICS;
  VkPipelineExecutableStatisticKHR *statistics = pool_allocate(count * sizeof *statistics);
  for (uint32_t i = 0; i < count; i++)
    statistics[i].sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR;
  MUST(get_statistics(device, &executable, &count, statistics));
  for (uint32_t i = 0; i < count; i++)
    if (strcmp(statistics[i].name, name) == 0) return (int)statistics[i].value.u64;
  fail_test("this RADV reports no \"%s\"", name);
}

int radv_cycles(RadvStage stage, const char *vertex, const char *fragment) {
  if (!device) {
    create_device();
    create_layout();
  }
  VkPipelineShaderStageCreateInfo stages[] = {stage_from(vertex, VK_SHADER_STAGE_VERTEX_BIT),
                                              stage_from(fragment, VK_SHADER_STAGE_FRAGMENT_BIT)};
  VkPipeline pipeline = create_pipeline(stages);
  int cycles = statistic(pipeline, stage, "Inverse Throughput");
  vkDestroyPipeline(device, pipeline, NULL);
  for (int i = 0; i < LENGTH_OF(stages); i++) vkDestroyShaderModule(device, stages[i].module, NULL);
  return cycles;
}
