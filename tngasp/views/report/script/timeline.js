// Shows the date in a timeline, and what each row has paid by then.

function showTimeline(holder, date, shown) {
  const column = shown.dates.findLastIndex((start) => start <= date);
  all("th.date", holder).forEach((head, k) => head.classList.toggle("now", k === column));
  for (const stay of all(".stay", holder)) {
    stay.classList.toggle("now", stay.dataset.since <= date && date < (stay.dataset.until ?? Infinity));
  }
  all(".paid", holder).forEach((paid, k) => (paid.textContent = paidBy(shown.rows[k], date)));
  // A table that is wider than the page scrolls along with the date.
  const [frame, head] = [holder.querySelector(".scroll"), holder.querySelector("th.now")];
  if (frame && head) frame.scrollLeft = head.offsetLeft - frame.clientWidth / 3;
}

// Between two entries, all ticks cost the same. After the last, only a stuck player goes on paying.
function paidBy({ paid, arrival }, date) {
  const k = entryAt(paid, date);
  const [since, before] = [paid[k][0], BigInt(paid[k][1])];
  if (k + 1 === paid.length) return `${arrival === null && date > since ? "≥ " : ""}${costText(before)}`;
  const rate = (BigInt(paid[k + 1][1]) - before) / BigInt(paid[k + 1][0] - since);
  return costText(before + rate * BigInt(date - since));
}
