// Draws each plot where its JSON stands in the page.
'use strict';

for (const description of document.querySelectorAll('script[type="application/json"]')) {
  Charts.draw(description.parentElement, JSON.parse(description.textContent));
}

// No script runs once the page is laid out for paper, so the charts are redrawn at that width
// beforehand.
function setPrinting(isPrinting) {
  document.body.classList.toggle('printing', isPrinting);
  Charts.resizeAll();
}

addEventListener('beforeprint', () => setPrinting(true));
addEventListener('afterprint', () => setPrinting(false));
