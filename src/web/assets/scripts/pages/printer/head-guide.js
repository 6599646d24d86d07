// The outline into which to move the head on a passport photo.
import { batch, offered } from "./batch.js";

/** The chosen size, if the server knows where its `crown` and `chin` belong. */
export function headGuide() {
  const sizes = offered("picture-size");
  const chosen = batch.options["picture-size"] ?? sizes?.value;
  return sizes?.choices?.find(({ keyword, crown }) => keyword === chosen && crown !== undefined);
}

/** Draws it over one of the preview's pictures. `scale` is the screen's pixels for one of the pen's. */
export function drawHeadGuide(pen, { frame, turns }, scale) {
  const guide = headGuide();
  if (!guide) return;
  const height = turns % 2 === 0 ? frame.height : frame.width;
  const [top, bottom] = [guide.crown, guide.chin].map((percent) => (percent / 100 - 0.5) * height);
  const radius = (bottom - top) / 2;
  pen.save();
  pen.translate(frame.x + frame.width / 2, frame.y + frame.height / 2);
  pen.rotate((turns * Math.PI) / 2);
  pen.beginPath();
  pen.ellipse(0, top + radius, 0.72 * radius, radius, 0, 0, 2 * Math.PI);
  // Two strokes, so that it shows on any picture.
  for (const [strokeStyle, width] of [["#000a", 3], ["#fff", 1.5]]) {
    Object.assign(pen, { strokeStyle, lineWidth: width / scale }).stroke();
  }
  pen.restore();
}
