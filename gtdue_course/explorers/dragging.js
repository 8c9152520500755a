// Lets the reader drag a due date on a picture, in a notebook and in the book alike.
// Places are fractions of the picture's size. `dates` gives the marks on show (see dragging.py),
// and for each control its track (the place of each stop), its present stop, and a way to move it.
function allowDragging(picture, dates) {
  const REACH = 14; // pixels from a mark within which it is picked up where it is
  const SLOP = 5; // pixels that a finger moves before its direction counts
  const nearest = (items, gap) => items.reduce((a, b) => (gap(b) < gap(a) ? b : a));
  let drag = null;

  function locate({ clientX, clientY }) {
    const { left, top, width, height } = picture.getBoundingClientRect();
    return { x: (clientX - left) / width, y: (clientY - top) / height, reach: REACH / width };
  }

  // Only marks at the height of the press count. One that is near is carried from where it is;
  // otherwise its date jumps to the pointer.
  function pick(event) {
    const { x, y, reach } = locate(event);
    const marks = dates.marks().filter(({ top, bottom }) => top <= y && y <= bottom);
    if (!marks.length) return null;
    const { control, x: markX } = nearest(marks, (mark) => Math.abs(mark.x - x));
    const track = dates.track(control);
    if (Math.abs(markX - x) <= reach) return { control, track, shift: track[dates.stop(control)] - x };
    return track[0] - reach <= x && x <= track.at(-1) + reach ? { control, track, shift: 0 } : null;
  }

  function follow(event) {
    const { control, track, shift } = drag;
    const x = locate(event).x + shift;
    dates.move(control, track.indexOf(nearest(track, (place) => Math.abs(place - x))));
  }

  // A sideways touch drags the date; an upright one still scrolls the page.
  Object.assign(picture.style, { touchAction: "pan-y pinch-zoom", userSelect: "none" });
  picture.draggable = false;
  picture.onpointerdown = (event) => {
    drag = event.button === 0 && event.isPrimary ? pick(event) : null;
    if (!drag) return;
    picture.setPointerCapture(event.pointerId);
    // A finger may only be scrolling the page, which the browser reports by cancelling.
    if (event.pointerType === "touch") drag.undecidedSince = event;
    else follow(event);
  };
  picture.onpointermove = (event) => {
    if (!drag) {
      picture.style.cursor = pick(event) ? "ew-resize" : "";
      return;
    }
    const press = drag.undecidedSince;
    if (press) {
      const [dx, dy] = ["clientX", "clientY"].map((key) => Math.abs(event[key] - press[key]));
      if (dx < Math.max(dy, SLOP)) return;
      drag.undecidedSince = null;
    }
    follow(event);
  };
  // Without this the browser takes a quick drag for a fling, and the next tap only stops the fling.
  picture.addEventListener("touchmove", (event) => {
    if (drag && !drag.undecidedSince) event.preventDefault();
  });
  picture.onpointerup = (event) => {
    if (drag) follow(event);
    drag = null;
  };
  picture.onpointercancel = () => (drag = null);
}
