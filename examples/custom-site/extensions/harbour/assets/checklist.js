for (const list of document.querySelectorAll('.checklist')) {
  list.addEventListener('change', () => {
    list.querySelector('progress').value = list.querySelectorAll(':checked').length;
  });
}
