// A browser lays a page out for paper without running any script, so a canvas would keep the screen's size and colours.
// The class "paper" gives the page its printed width and theme just before, while they can still be drawn anew.

const { classList } = document.documentElement;
addEventListener("beforeprint", () => classList.add("paper"));
addEventListener("afterprint", () => classList.remove("paper"));

export function isOnPaper() {
  return classList.contains("paper");
}

/**
 * @param {() => void} listener Is called before printing, and after.
 * @param {AbortSignal} [signal] Ends the listening.
 */
export function onPaperChange(listener, signal) {
  addEventListener("beforeprint", listener, { signal });
  addEventListener("afterprint", listener, { signal });
}
