// Builds and updates elements. Words always go in as text nodes, never as markup.
'use strict';

const Dom = (() => {
  const byId = id => document.getElementById(id);

  function element(tag, className, ...children) {
    const created = document.createElement(tag);
    if (className) {
      created.className = className;
    }

    created.append(...children);
    return created;
  }

  // Leaves unchanged content alone, so that focus, selection and clicks survive a refresh.
  function fill(id, children) {
    const parent = byId(id);
    const isUnchanged =
      parent.children.length === children.length &&
      children.every((child, index) => child.isEqualNode(parent.children[index]));
    if (!isUnchanged) {
      parent.replaceChildren(...children);
    }
  }

  // The cells of a row in a wide table. A phone shows the column's name above each figure.
  function namedCells(figures, columns) {
    return figures.map((figure, index) => {
      const cell = element('td', '', figure);
      cell.dataset.name = columns[index];
      return cell;
    });
  }

  // The colour that page.css gives to a name.
  function colour(name) {
    return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  }

  return { byId, element, fill, namedCells, colour };
})();
