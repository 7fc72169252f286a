// Runs in the preview's frame.

/** @param {DragEvent} event A drop here never reaches the playground, which needs all but images. */
function passDropOn(event) {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.every(({ type }) => type.startsWith('image/'))) return;
  event.preventDefault();
  event.stopPropagation();
  document.dispatchEvent(new DragEvent('dragleave'));
  parent.postMessage({ type: 'playground:files', files }, '*');
}

addEventListener('drop', passDropOn, { capture: true });
addEventListener('message', ({ source, data }) => {
  if (source === parent && data.type === 'playground:layout') document.body.classList.toggle('bare', data.isBare);
});
