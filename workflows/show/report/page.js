"use strict";
// Users' text is only ever set as textContent.

function sortBy(header) {
  const body = header.closest("table").tBodies[0];
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  const words = new Intl.Collator(undefined, { numeric: true });
  const keyed = [...body.rows].map((row) => {
    const cell = row.cells[header.cellIndex], text = cell.textContent.trim();
    return { row, text, value: cell.classList.contains("number") ? parseFloat(text) : NaN };
  });
  keyed.sort((a, b) => {
    if (!a.text || !b.text) return !a.text - !b.text;
    return sign * (isNaN(a.value) || isNaN(b.value) ? words.compare(a.text, b.text) : a.value - b.value);
  });
  body.replaceChildren(...keyed.map((item) => item.row));
  for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
}

for (const table of document.querySelectorAll("table")) {
  for (const header of table.tHead.rows[0].cells) {
    header.tabIndex = 0;
    header.onclick = () => sortBy(header);
    header.onkeydown = (event) => event.key === "Enter" && sortBy(header);
  }
  if (table.id === "first") continue;
  const filter = Object.assign(document.createElement("input"), { type: "search", placeholder: "Filter the rows" });
  filter.setAttribute("aria-label", filter.placeholder);
  filter.oninput = () => {
    const wanted = filter.value.toLowerCase().split(" ");
    for (const row of table.tBodies[0].rows) {
      const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
      row.hidden = !wanted.every((word) => text.includes(word));
    }
  };
  table.parentNode.before(filter);
}

const tip = document.getElementById("tip");
for (const image of document.querySelectorAll("img[data-marks]")) {
  let data;
  image.onpointermove = image.onpointerdown = (event) => {
    data ??= JSON.parse(image.dataset.marks);
    const box = image.getBoundingClientRect();
    let nearest = 14, name = null;
    for (const [x, y, index] of data.marks) {
      const distance = Math.hypot(box.left + box.width * x / 100 - event.clientX, box.top + box.height * y / 100 - event.clientY);
      if (distance < nearest) [nearest, name] = [distance, data.names[index]];
    }
    tip.hidden = name === null;
    tip.textContent = name;
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 20))}px`;
    tip.style.top = `${event.clientY + 14}px`;
  };
  image.onpointerleave = (event) => { tip.hidden ||= event.pointerType === "mouse"; };
}
addEventListener("scroll", () => { tip.hidden = true; });
