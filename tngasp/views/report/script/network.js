// Shows a play on the drawing of the network: its loads, its open edges, and a token for each player.

const [networkBoxes, arrows] = [all(".network .resource"), all(".network .edge")];
const [guards, tokens] = [all(".network .guard"), all(".network .token")];

const SEAT = { right: 13, top: 30 }; // the centre of a box's last token, from its top right corner
const SEAT_WIDTH = 18; // as TOKEN in drawing.py
const TOKEN_RADIUS = 8;

function showTaken(shown) {
  const taken = new Map(shown.arrows);
  const most = Math.max(...taken.values());
  arrows.forEach((arrow, k) => {
    arrow.classList.toggle("taken", taken.has(k));
    // Without tokens, the width of a band is the only sign of how many go that way.
    if (!tokens.length) arrow.style.setProperty("--band", 2 + (10 * (taken.get(k) ?? 0)) / most);
  });
}

function showNetwork(date, shown) {
  const loads = loadsAt(shown.boxes, date);
  networkBoxes.forEach((box, k) => {
    box.classList.toggle("occupied", loads.has(k));
    box.querySelector(".load").textContent = loads.has(k) ? `×${loads.get(k)}` : "";
  });
  data.guards.forEach((spans, k) => {
    if (!spans) return;
    // A guard holds the date at which the first tick of a move ends.
    const open = spans.some(([first, last]) => first <= date + 1 && (last === null || date + 1 <= last));
    arrows[k].classList.toggle("open", open);
    arrows[k].classList.toggle("closed", !open);
    guards[k].classList.toggle("open", open);
  });
}

// In a full box, the lowest come first.
function claimToSeat({ role }, arrived) {
  if (role === "deviates") return 0;
  if (role === "reacts") return 1;
  return arrived ? 3 : 2;
}

// There are tokens only where each player has a row of its own.
function showTokens(date, shown) {
  const guests = tokens.map((token, k) => {
    const row = shown.rows[k];
    const arrived = row.arrival !== null && row.arrival <= date;
    return { token, row, arrived, claim: claimToSeat(row, arrived), box: data.boxes[valueAt(row.boxes, date)] };
  });
  for (const guest of guests) {
    const { token, box } = guest;
    token.classList.toggle("seen", Boolean(token.style.transform));
    if (!box) {
      token.classList.add("unseated");
      continue;
    }
    const here = guests.filter((other) => other.box === box);
    const admitted = [...here].sort((a, b) => a.claim - b.claim).slice(0, box.seats);
    const seated = here.filter((other) => admitted.includes(other));
    const fromRight = seated.includes(guest) ? seated.length - 1 - seated.indexOf(guest) : 0;
    const x = box.x + box.width - SEAT.right - SEAT_WIDTH * fromRight;
    token.style.transform = `translate(${x}px, ${box.y + SEAT.top}px)`;
    token.classList.toggle("unseated", !seated.includes(guest));
    token.classList.toggle("arrived", guest.arrived);
    token.querySelector("rect").setAttribute("rx", guest.row.role === "deviates" ? 0 : TOKEN_RADIUS);
  }
}
