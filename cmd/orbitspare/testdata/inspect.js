// Lists what is wrong with a report's layout, as the browser has really set it.
(() => {
  const problems = [];
  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) problems.push(`the page scrolls sideways, to ${root.scrollWidth} px`);
  if (document.scripts.length !== 1 || document.querySelector("b:not(figcaption > b, .decision li > b:first-child)")) problems.push("text has become markup");

  const figures = [...document.querySelectorAll("figure")];
  for (const figure of figures) {
    const svg = figure.querySelector("svg");
    const frame = svg.getBoundingClientRect();
    if (!svg.checkVisibility() || frame.width < 280 || frame.height < 100 || frame.left < 0 || frame.right > root.clientWidth) {
      problems.push(`${figure.id} is not visible`);
    }
    const texts = [...svg.querySelectorAll("text")].map((text) => {
      const { left, right, top, bottom, width, height } = text.getBoundingClientRect();
      // A line's box is taller than its letters.
      const slack = 0.12 * (text.hasAttribute("transform") ? width : height);
      if (text.getAttribute("font-size") * svg.getScreenCTM().a < 7.5) problems.push(`${figure.id}: "${text.textContent}" is too small to read`);
      return { words: text.textContent, left: left + slack, right: right - slack, top: top + slack, bottom: bottom - slack };
    });
    texts.forEach((a, index) => {
      if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom || a.words.endsWith("…")) {
        problems.push(`${figure.id}: "${a.words}" is cut off`);
      }
      for (const b of texts.slice(0, index)) {
        if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) {
          problems.push(`${figure.id}: "${a.words}" overlaps "${b.words}"`);
        }
      }
    });
  }
  return { figures: figures.length, name: document.querySelector(".name")?.textContent ?? "", problems };
})();
