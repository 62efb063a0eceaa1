"use strict";
const tip = document.getElementById("tip");
let named = null;

function name(point) {
  named?.classList.remove("named");
  named = point;
  tip.hidden = !point;
  if (!point) return;
  point.classList.add("named");
  tip.textContent = point.getAttribute("aria-label");
  const box = point.getBoundingClientRect();
  const left = box.left + box.width / 2 - tip.offsetWidth / 2;
  const above = box.top - tip.offsetHeight - 8;
  tip.style.left = Math.max(8, Math.min(left, document.documentElement.clientWidth - tip.offsetWidth - 8)) + "px";
  tip.style.top = (above >= 0 ? above : box.bottom + 8) + "px";
}

// Points may lie closer together than a pointer is wide, so the nearest one wins.
function nearest(points, event) {
  let best = null;
  let least = 24;
  for (const point of points) {
    const box = point.getBoundingClientRect();
    let distance = Math.hypot(box.left + box.width / 2 - event.clientX, box.top + box.height / 2 - event.clientY);
    if (point.tagName === "rect") distance = point === event.target ? 8 : Infinity;
    if (distance <= least) [best, least] = [point, distance];
  }
  return best;
}

for (const svg of document.querySelectorAll("figure svg")) {
  const points = [...svg.querySelectorAll(".points > *")];
  points.forEach((point, index) => {
    // Left in place, the title would show a second tip of the browser's own.
    point.setAttribute("aria-label", point.textContent);
    point.replaceChildren();
    point.setAttribute("role", "img");
    // A figure is one tab stop, and the arrow keys walk its points.
    point.tabIndex = index === 0 ? 0 : -1;
    point.addEventListener("focus", () => name(point));
    point.addEventListener("blur", () => name(null));
    point.addEventListener("keydown", (event) => {
      const next = { ArrowRight: index + 1, ArrowDown: index + 1, ArrowLeft: index - 1, ArrowUp: index - 1, Home: 0, End: points.length - 1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      points[next]?.focus();
    });
  });
  svg.addEventListener("pointermove", (event) => name(nearest(points, event)));
  svg.addEventListener("click", (event) => nearest(points, event)?.focus());
  svg.addEventListener("pointerleave", (event) => event.pointerType === "touch" || name(null));
}
addEventListener("keydown", (event) => event.key === "Escape" && name(null));
addEventListener("scroll", () => name(named));
