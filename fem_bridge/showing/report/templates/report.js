
// Sorts the table of members. A cell with no value goes last, whichever way it is sorted.
for (const table of document.querySelectorAll("table.sortable")) {
  const headings = [...table.tHead.rows[0].cells];
  const words = new Intl.Collator(undefined, { numeric: true });
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.type = "button";
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const rows = [...table.tBodies[0].rows];
      const isNumeric = rows.some((row) => "value" in row.cells[column].dataset);
      rows.sort((first, second) => {
        const [a, b] = [first, second].map((row) => row.cells[column]);
        if (!isNumeric) return sign * words.compare(a.textContent, b.textContent);
        const [x, y] = [a, b].map((cell) => Number(cell.dataset.value));
        return isNaN(x) - isNaN(y) || sign * (x - y) || 0;
      });
      table.tBodies[0].append(...rows);
    });
  });
}
