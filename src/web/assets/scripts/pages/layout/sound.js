// The alarm's sound, and a notice for as long as the browser will not play it.
import { $ } from "../../lib/dom.js";

let audio;

export function beep() {
  if (audio?.state !== "running") return;
  navigator.vibrate?.([200, 100, 200]);
  for (const delay of [0, 0.3, 0.6]) {
    const tone = new OscillatorNode(audio, { frequency: 880 });
    tone.connect(new GainNode(audio, { gain: 0.3 })).connect(audio.destination);
    tone.start(audio.currentTime + delay);
    tone.stop(audio.currentTime + delay + 0.18);
  }
}

export function startSound() {
  // Otherwise an iPhone in silent mode mutes it.
  if (navigator.audioSession) navigator.audioSession.type = "playback";
  audio = new AudioContext();
  audio.onstatechange = () => ($("sound-off").hidden = audio.state === "running");
  // One that is allowed to sound needs a moment to start.
  setTimeout(audio.onstatechange, 500);
  // A browser lets a page sound only once it has been touched. On an iPhone, a call or a locked screen stops it again.
  for (const event of ["click", "keydown", "visibilitychange"]) {
    document.addEventListener(event, () => audio.resume().catch(() => {}));
  }
}
