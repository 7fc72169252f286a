// Hands WGSL files to naga, the compiler inside wgpu, Firefox and Bevy.
// It exits with 1 if naga rejects any of them, and with 2 if it cannot ask.
#include <stdio.h>
#include <stdlib.h>
#include <webgpu.h>

static void print_message(const char *subject, WGPUStringView message) {
  fprintf(stderr, "%s: %.*s\n", subject, (int)message.length, message.data);
}

// wgpu calls these three before the request returns.
static void take_adapter(WGPURequestAdapterStatus status, WGPUAdapter adapter,
                         WGPUStringView message, void *result, void *unused) {
  (void)unused;
  if (status != WGPURequestAdapterStatus_Success) print_message("no adapter", message);
  *(WGPUAdapter *)result = adapter;
}

static void take_device(WGPURequestDeviceStatus status, WGPUDevice device, WGPUStringView message,
                        void *result, void *unused) {
  (void)unused;
  if (status != WGPURequestDeviceStatus_Success) print_message("no device", message);
  *(WGPUDevice *)result = device;
}

static void take_verdict(WGPUPopErrorScopeStatus status, WGPUErrorType type, WGPUStringView message,
                         void *accepted, void *path) {
  if (status == WGPUPopErrorScopeStatus_Success && type == WGPUErrorType_NoError)
    ++*(int *)accepted;
  else
    print_message(path, message);
}

static WGPUDevice open_device(void) {
  WGPUAdapter adapter = NULL;
  WGPUDevice device = NULL;
  WGPURequestAdapterCallbackInfo on_adapter = {.callback = take_adapter, .userdata1 = &adapter};
  WGPURequestDeviceCallbackInfo on_device = {.callback = take_device, .userdata1 = &device};
  wgpuInstanceRequestAdapter(wgpuCreateInstance(NULL), NULL, on_adapter);
  if (adapter) wgpuAdapterRequestDevice(adapter, NULL, on_device);
  return device;
}

static char *read_text(const char *path) {
  char *text = NULL;
  size_t capacity = 0;
  FILE *file = fopen(path, "r");
  if (!file || getdelim(&text, &capacity, '\0', file) < 0) {
    fprintf(stderr, "%s: it is missing or empty\n", path);
    exit(2);
  }
  fclose(file);
  return text;
}

int main(int count, char **arguments) {
  WGPUDevice device = open_device();
  if (!device) return 2;
  int accepted = 0;
  for (int i = 1; i < count; i++) {
    char *text = read_text(arguments[i]);
    WGPUShaderSourceWGSL source = {{.sType = WGPUSType_ShaderSourceWGSL}, {text, WGPU_STRLEN}};
    WGPUShaderModuleDescriptor module = {.nextInChain = &source.chain};
    WGPUPopErrorScopeCallbackInfo on_verdict = {
        .callback = take_verdict, .userdata1 = &accepted, .userdata2 = arguments[i]};
    wgpuDevicePushErrorScope(device, WGPUErrorFilter_Validation);
    wgpuShaderModuleRelease(wgpuDeviceCreateShaderModule(device, &module));
    wgpuDevicePopErrorScope(device, on_verdict);
    free(text);
  }
  printf("naga: %d of %d accepted\n", accepted, count - 1);
  return accepted != count - 1;
}
