// The page holds every picture already; this script only chooses which to show.
"use strict";

/** Shows one of the frames in a `.player`. Each is a template with an image for every panel. */
class Player {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.frames = [...root.querySelectorAll("template")];
    this.panels = [...root.querySelectorAll(".panel")];
    this.slider = root.querySelector("input");
    this.button = root.querySelector("button");
    this.timer = 0;
    this.slider.hidden = this.button.hidden = this.frames.length < 2;
    this.slider.addEventListener("input", () => this.choose(this.position));
    this.button.addEventListener("click", () => (this.timer ? this.pause() : this.play()));
    this.show(this.position);
  }

  /** @returns {number} */
  get position() {
    return this.slider.valueAsNumber;
  }

  /** @param {number} position */
  show(position) {
    const { content, dataset } = this.frames[position];
    this.slider.value = position;
    this.slider.setAttribute("aria-valuetext", dataset.label);
    this.root.querySelector("output").textContent = dataset.label;
    this.panels.forEach((panel, i) => {
      const picture = content.children[i];
      panel.querySelector("img").src = picture.getAttribute("src");
      for (const [mark, text] of Object.entries(picture.dataset)) panel.querySelector(`.${mark}`).textContent = text;
    });
    this.root.dispatchEvent(new Event("frame"));
  }

  /** @param {number} position */
  choose(position) {
    this.pause();
    this.show(position);
  }

  play() {
    const milliseconds = Math.min(800, Math.max(50, 8000 / this.frames.length));
    this.timer = setInterval(() => this.show((this.position + 1) % this.frames.length), milliseconds);
    this.button.textContent = "Pause";
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    this.button.textContent = "Play";
  }
}

/** Links the resonances in the complex plane to the player of the modes, if there is one. */
class ResonancePicker {
  /**
   * @param {HTMLElement} section
   * @param {Player | undefined} player
   */
  constructor(section, player) {
    this.player = player;
    this.targets = [...section.querySelectorAll(".resonance")];
    this.readout = section.querySelector(".readout");
    if (this.targets.length === 0) return;

    const plane = this.targets[0].ownerSVGElement;
    plane.addEventListener("click", (event) => this.click(event));
    plane.addEventListener("keydown", (event) => this.key(event));
    player?.root.addEventListener("frame", () => this.follow());
    this.mark(this.targets[0]);
    if (player) this.follow();
  }

  /**
   * @param {SVGElement} target
   * @returns {number[]} the player's frames that show its modes
   */
  framesOf(target) {
    return target.dataset.frames.split(" ").filter(Boolean).map(Number);
  }

  /** @param {SVGElement} chosen */
  mark(chosen) {
    for (const target of this.targets) {
      target.setAttribute("aria-pressed", target === chosen);
      target.tabIndex = target === chosen ? 0 : -1;
    }
    this.readout.textContent = chosen.textContent;
    this.player?.root.classList.toggle("stale", this.framesOf(chosen).length === 0);
  }

  follow() {
    const shown = this.targets.find((target) => this.framesOf(target).includes(this.player.position));
    if (shown) this.mark(shown);
  }

  /**
   * Picking a multiple resonance again goes on to its next mode.
   * @param {SVGElement} target
   */
  pick(target) {
    const frames = this.framesOf(target);
    if (frames.length > 0) this.player.choose(frames[(frames.indexOf(this.player.position) + 1) % frames.length]);
    this.mark(target);
    target.focus({ preventScroll: true });
  }

  /**
   * The nearest resonance wins, since fingers are wider than the gaps between them.
   * @param {MouseEvent} event
   */
  click(event) {
    const distances = this.targets.map((target) => {
      const box = target.getBoundingClientRect();
      return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
    });
    const least = Math.min(...distances);
    if (least < 30) this.pick(this.targets[distances.indexOf(least)]);
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Enter: 0, " ": 0 }[event.key];
    const target = this.targets[this.targets.indexOf(event.target) + step];
    if (!target) return;
    event.preventDefault();
    this.pick(target);
  }
}

for (const section of document.querySelectorAll("section")) {
  const root = section.querySelector(".player");
  const player = root ? new Player(root) : undefined;
  if (section.id === "resonances") new ResonancePicker(section, player);
}
