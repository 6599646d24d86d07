// Moves and zooms a picture within its sheet, by finger, mouse or keyboard. While it moves, it is
// sketched on a canvas over the preview, until the server has made the real one.
import { $ } from "../../lib/dom.js";
import { drawHeadGuide } from "./head-guide.js";

const layer = $("crop-layer");
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const rounded = ({ zoom, x, y }) => ({ zoom: Math.round(zoom), x: Math.round(x), y: Math.round(y) });
export const sameCrop = (one, other) => ["zoom", "x", "y"].every((name) => one[name] === other[name]);

/** A crop's axes are the upright picture's. This turns them clockwise by quarters. */
const turned = ([x, y], turns) => [[x, y], [-y, x], [-x, -y], [y, -x]][turns % 4];

/** Where a picture that the preview shows with the crop `from` lies with the crop `to`. */
function placed({ picture, frame, turns }, from, to) {
  const [across, down] = turned([to.x, to.y], turns);
  const width = (picture.width * to.zoom) / from.zoom;
  const height = (picture.height * to.zoom) / from.zoom;
  return {
    x: frame.x - ((width - frame.width) * (across + 100)) / 200,
    y: frame.y - ((height - frame.height) * (down + 100)) / 200,
    width,
    height,
  };
}

/** The crop once the point `grip` of the picture has gone to `goal`, and it has grown by `factor`. */
function dragged(shown, from, crop, grip, goal, factor) {
  const zoom = clamp(crop.zoom * factor, 100, 400);
  const before = placed(shown, from, crop);
  const after = placed(shown, from, { ...crop, zoom });
  const along = (axis, size, old) => {
    const room = after[size] - shown.frame[size];
    const edge = goal[axis] - ((grip[axis] - before[axis]) * zoom) / crop.zoom;
    return Math.abs(room) < 3 ? old : clamp((200 * (shown.frame[axis] - edge)) / room - 100, -100, 100);
  };
  const [across, down] = turned([crop.x, crop.y], shown.turns);
  const [x, y] = turned([along("x", "width", across), along("y", "height", down)], 4 - shown.turns);
  return { zoom, x, y };
}

/** Draws `image` so that its part `part`, which is turned by `turns` too few, lies on `to`. */
function drawTurned(pen, image, part, turns, to) {
  const [width, height] = turns % 2 === 0 ? [to.width, to.height] : [to.height, to.width];
  pen.translate(to.x + to.width / 2, to.y + to.height / 2);
  pen.rotate((turns * Math.PI) / 2);
  pen.scale(width / part.width, height / part.height);
  pen.translate(-part.x - part.width / 2, -part.y - part.height / 2);
  return () => pen.drawImage(image, 0, 0);
}

function clipTo(pen, { x, y, width, height }) {
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
}

/**
 * `scene()` gives what is on show, or nothing if it cannot be cropped: the preview's `sheet` and
 * `pictures`, each with its `photo` and the `crop` that it was drawn with, and the `chosen` photo.
 */
export function startCropping({ scene, choose, moved, settled }) {
  const fingers = new Map();
  let exact;  // The chosen photo's crop, unrounded while fingers are down.
  let held;  // Which of the pictures they hold.

  /** From the preview's pixels to the layer's. */
  function view() {
    const [image, table] = [$("preview").getBoundingClientRect(), layer.getBoundingClientRect()];
    return { scale: image.width / scene().sheet.width, x: image.x - table.x, y: image.y - table.y, table };
  }

  function pointOf(event) {
    const { scale, x, y, table } = view();
    return { x: (event.clientX - table.x - x) / scale, y: (event.clientY - table.y - y) / scale };
  }

  function sketch(pen, shown, bounds) {
    const { whole, crop } = shown.photo;
    const to = placed(shown, shown.crop, crop);
    pen.save();
    if (bounds) clipTo(pen, bounds);
    if (whole) {
      const part = whole.pictures[0];
      const paint = drawTurned(pen, whole.picture, part.picture, (shown.turns - part.turns + 4) % 4, to);
      clipTo(pen, part.picture);
      paint();
    } else {
      const paint = drawTurned(pen, $("preview"), shown.picture, 0, to);
      clipTo(pen, shown.frame);
      paint();
    }
    pen.restore();
  }

  function draw() {
    const now = scene();
    layer.hidden = !now;
    if (!now) return;
    const { scale, x, y, table } = view();
    const density = devicePixelRatio;
    Object.assign(layer, { width: table.width * density, height: table.height * density });
    const pen = layer.getContext("2d");
    pen.setTransform(scale * density, 0, 0, scale * density, x * density, y * density);
    if (now.pictures.length === 1 && now.pictures[0].photo.whole) {
      pen.globalAlpha = 0.35;
      sketch(pen, now.pictures[0]);
      pen.globalAlpha = 1;
      pen.clearRect(0, 0, now.sheet.width, now.sheet.height);
    }
    clipTo(pen, now.sheet);
    for (const shown of now.pictures) {
      const { x: left, y: top, width, height } = shown.frame;
      if (!sameCrop(shown.crop, shown.photo.crop)) {
        pen.fillStyle = "#fff";
        pen.fillRect(left, top, width, height);
        sketch(pen, shown, shown.frame);
      }
      drawHeadGuide(pen, shown, scale);
      if (shown.photo === now.chosen && now.pictures.some(({ photo }) => photo !== now.chosen)) {
        pen.save();
        clipTo(pen, shown.frame);
        Object.assign(pen, { strokeStyle: getComputedStyle(layer).color, lineWidth: 10 / scale });
        pen.stroke();
        pen.restore();
      }
    }
  }

  function apply(shown, crop) {
    exact = crop;
    shown.photo.crop = rounded(crop);
    moved();
  }

  const chosenPicture = () => scene()?.pictures.find(({ photo }) => photo === scene().chosen);

  /** One step of the keyboard, the wheel or the slider, about the frame's middle. */
  function nudge(right, down, factor) {
    const shown = chosenPicture();
    if (!shown) return;
    const { x, y, width, height } = shown.frame;
    const middle = { x: x + width / 2, y: y + height / 2 };
    const goal = { x: middle.x + right * width, y: middle.y + down * height };
    apply(shown, dragged(shown, shown.crop, shown.photo.crop, middle, goal, factor));
    settled();
  }

  function grasp() {
    const [one, other = one] = fingers.values();
    return { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2, span: Math.hypot(one.x - other.x, one.y - other.y) };
  }

  layer.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const point = pointOf(event);
    if (fingers.size === 0) {
      const under = scene().pictures.find(({ frame }) => point.x >= frame.x && point.x < frame.x + frame.width &&
        point.y >= frame.y && point.y < frame.y + frame.height);
      held = under ?? chosenPicture();
      if (!held) return;
      exact = held.photo.crop;
    }
    layer.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, point);
    choose(held.photo);
  });
  layer.addEventListener("pointermove", (event) => {
    if (!fingers.has(event.pointerId) || !scene()) return;
    const before = grasp();
    fingers.set(event.pointerId, pointOf(event));
    const after = grasp();
    apply(held, dragged(held, held.crop, exact, before, after, before.span > 0 ? after.span / before.span : 1));
  });
  for (const end of ["pointerup", "pointercancel", "lostpointercapture"]) {
    layer.addEventListener(end, (event) => fingers.delete(event.pointerId) && fingers.size === 0 && settled());
  }
  // A plain wheel scrolls the page until the picture has been clicked. With Ctrl, it is a touchpad's pinch.
  layer.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && document.activeElement !== layer) return;
    event.preventDefault();
    nudge(0, 0, event.deltaY < 0 ? 1.05 : 1 / 1.05);
  }, { passive: false });
  layer.addEventListener("keydown", (event) => {
    const step = 0.02;
    const move = {
      "ArrowLeft": [-step, 0, 1], "ArrowRight": [step, 0, 1], "ArrowUp": [0, -step, 1], "ArrowDown": [0, step, 1],
      "+": [0, 0, 1.1], "=": [0, 0, 1.1], "-": [0, 0, 1 / 1.1],
    }[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    nudge(...move);
  });
  $("zoom").addEventListener("input", () => scene() && nudge(0, 0, $("zoom").value / scene().chosen.crop.zoom));
  new ResizeObserver(draw).observe($("light-table"));
  return { draw, inHand: () => fingers.size > 0 };
}
