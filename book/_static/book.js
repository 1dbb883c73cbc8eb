// A link into a folded section opens it, and a printed page has every fold open.
function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let fold = target; (fold = fold?.parentElement.closest("details")); ) fold.open = true;
  target?.scrollIntoView();
}
addEventListener("load", reveal);
addEventListener("hashchange", reveal);
addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll(":is(.cmp-section, .cmp-fold):not([open])");
  closed.forEach((fold) => (fold.open = true));
  addEventListener("afterprint", () => closed.forEach((fold) => (fold.open = false)), { once: true });
});
