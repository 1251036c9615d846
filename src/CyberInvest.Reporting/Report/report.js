'use strict';

for (const description of document.querySelectorAll('script[type="application/json"]')) {
  Charts.draw(description.parentElement, JSON.parse(description.textContent));
}

// No script runs once the page is laid out for paper, so the charts are redrawn at that width beforehand.
for (const [event, printing] of [['beforeprint', true], ['afterprint', false]]) {
  addEventListener(event, () => {
    document.body.classList.toggle('printing', printing);
    Charts.fitAll();
  });
}
