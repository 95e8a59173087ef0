// The page's address holds what the reader has picked, as in #play=worst&player=2&deviation=1&date=4.

// Browsers refuse a page that rewrites its address very often. After a burst, only the last change is written.
const [BURST, BURST_MS, SETTLE_MS] = [25, 10_000, 400];
let recentWrites = 0;
let pendingWrite = null;

const readAddress = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

function writeAddress(picks) {
  const hash = `#${new URLSearchParams(Object.entries(picks).filter(([, value]) => value !== ""))}`;
  const write = () => {
    recentWrites += 1;
    setTimeout(() => (recentWrites -= 1), BURST_MS);
    try {
      history.replaceState(null, "", hash);
    } catch {
      // A page in a sandboxed frame has no address of its own to write to.
    }
  };
  clearTimeout(pendingWrite);
  if (hash === location.hash) return;
  if (recentWrites < BURST) write();
  else pendingWrite = setTimeout(write, SETTLE_MS);
}
