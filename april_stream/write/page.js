// Each picture waits in a noscript element, which the browser keeps as plain text. It joins the
// page only while it is near the screen, so a novel has no more elements drawn than a paragraph.
const watcher = new IntersectionObserver(
  (changes) => changes.forEach((change) => change.target.show(change.isIntersecting)),
  { rootMargin: "100%" },
);

customElements.define("parse-tree", class extends HTMLElement {
  connectedCallback() {
    watcher.observe(this);
  }

  show(wanted) {
    if (wanted !== this.hasChildNodes()) {
      this.innerHTML = wanted ? this.previousElementSibling.textContent : "";
    }
  }
});

addEventListener("beforeprint", () => {
  document.querySelectorAll("parse-tree").forEach((tree) => tree.show(true));
});
