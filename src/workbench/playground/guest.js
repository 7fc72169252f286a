// Runs in the preview's frame.

addEventListener('message', ({ source, data }) => {
  if (source === parent && data.type === 'playground:layout') document.body.classList.toggle('bare', data.isBare);
});
