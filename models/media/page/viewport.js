// Pans and zooms an SVG element by mouse, touch or call, and tells a tap from a drag.
"use strict";

class Viewport {
  static MostScale = 3;
  static TapSlack = 7;

  // `onTap` and `onHover` are given a spot of the drawing, and the event.
  constructor(element, onTap, onHover) {
    Object.assign(this, {
      element,
      pointers: new Map(),
      box: [0, 0, 1, 1],
      centre: [0, 0],
      scale: 1,
      fitted: true,
    });
    new ResizeObserver(() => (this.fitted ? this.fit() : this.show(this.centre, this.scale))).observe(
      element,
    );
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, [event.clientX, event.clientY]);
      this.press = this.pointers.size === 1 ? event : undefined;
    });
    element.addEventListener("pointermove", (event) => {
      if (this.pointers.has(event.pointerId)) this.drag(event);
      else onHover(this.spotAt([event.clientX, event.clientY]), event);
    });
    element.addEventListener("pointerup", (event) => {
      if (this.pointers.delete(event.pointerId) && this.press) {
        onTap(this.spotAt([this.press.clientX, this.press.clientY]), this.press);
      }
    });
    element.addEventListener("pointercancel", (event) => this.pointers.delete(event.pointerId));
    element.addEventListener(
      "wheel",
      (event) => {
        // The wheel scrolls the page until the drawing has been clicked.
        if (!event.ctrlKey && document.activeElement !== element) return;
        event.preventDefault();
        const lines = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY / 40 : event.deltaY;
        this.zoom(
          1.1 ** -Math.max(-3, Math.min(3, lines * (event.ctrlKey ? 4 : 1))),
          this.spotAt([event.clientX, event.clientY]),
        );
      },
      { passive: false },
    );
  }

  get size() {
    const { width, height } = this.element.getBoundingClientRect();
    return [width || 1, height || 1];
  }

  spotAt([x, y]) {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return [
      this.centre[0] + (x - left - width / 2) / this.scale,
      this.centre[1] + (y - top - height / 2) / this.scale,
    ];
  }

  drag(event) {
    const moved =
      this.press && Math.hypot(event.clientX - this.press.clientX, event.clientY - this.press.clientY);
    if (this.press && moved < Viewport.TapSlack) return;
    this.press = undefined;
    const grip = () => {
      const [a, b = a] = this.pointers.values();
      return { middle: middleOf([a, b]), spread: Math.hypot(a[0] - b[0], a[1] - b[1]) };
    };
    const before = grip();
    this.pointers.set(event.pointerId, [event.clientX, event.clientY]);
    const after = grip();
    if (before.spread && after.spread) this.zoom(after.spread / before.spread, this.spotAt(before.middle));
    this.show(
      this.centre.map((at, axis) => at - (after.middle[axis] - before.middle[axis]) / this.scale),
      this.scale,
    );
  }

  limited(scale) {
    const least = Math.min(this.size[0] / this.box[2], this.size[1] / this.box[3]);
    return Math.max(least, Math.min(scale, Viewport.MostScale));
  }

  // `scale` is in pixels for a unit of the drawing.
  show(centre, scale) {
    this.scale = this.limited(scale);
    this.fitted = this.scale <= this.limited(0);
    const span = this.size.map((pixels) => pixels / this.scale);
    this.centre = centre.map((at, axis) => {
      const middle = this.box[axis] + this.box[axis + 2] / 2;
      const play = this.fitted ? 0 : Math.max(0, (this.box[axis + 2] - span[axis]) / 2 + 50 / this.scale);
      return Math.max(middle - play, Math.min(at, middle + play));
    });
    this.element.setAttribute(
      "viewBox",
      [...this.centre.map((at, axis) => at - span[axis] / 2), ...span].join(" "),
    );
    this.element.style.setProperty("--pixel", 1 / this.scale);
    this.element.classList.toggle("fitted", this.fitted);
    this.element.classList.toggle("distant", this.scale < 0.36);
  }

  fit(box = this.box) {
    this.box = box;
    this.show(this.centre, 0);
  }

  zoom(factor, about = this.centre) {
    const scale = this.limited(this.scale * factor);
    this.show(
      about.map((at, axis) => at + ((this.centre[axis] - at) * this.scale) / scale),
      scale,
    );
  }

  // Brings a spot into view, at no less than this scale.
  reveal(spot, scale = 0) {
    const inView = spot.every(
      (at, axis) => Math.abs(at - this.centre[axis]) * this.scale < this.size[axis] / 2 - 45,
    );
    if (!inView || this.scale < scale) this.show(spot, Math.max(scale, this.scale));
  }
}
