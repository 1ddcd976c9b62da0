// Pressing a control often changes what lies under the pointer, so the second half of a double click or a
// double tap would press something that the visitor never saw. The page ignores it, unless both halves
// are on one button that is marked `data-repeats`, such as Undo.

// A click on a dialog's backdrop, which may close it, has the dialog itself as its target.
const controlAt = ({ target }) => (target.matches("dialog") ? target : target.closest("a, button, [role=option]"));

export function ignoreDoubleClicks() {
  let first;

  function ignoreSecondHalf(event) {
    if (event.detail < 2 || !first) return;
    if (first.hasAttribute("data-repeats") && controlAt(event)?.id === first.id) return;
    event.preventDefault();
    event.stopPropagation();
  }

  addEventListener("click", (event) => {
    if (event.detail < 2) first = controlAt(event);
  }, { capture: true });
  addEventListener("mousedown", ignoreSecondHalf, { capture: true }); // This would move the focus.
  addEventListener("click", ignoreSecondHalf, { capture: true });
}
