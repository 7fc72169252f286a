// Runs in the preview's frame. A drop there never reaches the playground, which needs all but images.

/** @param {DragEvent} event */
function passDropOn(event) {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.every(({ type }) => type.startsWith('image/'))) return;
  event.preventDefault();
  event.stopPropagation();
  document.dispatchEvent(new DragEvent('dragleave'));
  parent.postMessage({ type: 'playground:files', files }, '*');
}

addEventListener('drop', passDropOn, { capture: true });
