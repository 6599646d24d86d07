// A box's Wi-Fi, in a sentence or two.

const failures = {
  "wrong-password": (name) => `“${name}” refused the password.`,
  "not-found": (name) => `“${name}” was not found. The box joins it when it appears.`,
  failed: (name) => `“${name}” could not be joined. The box will try again.`,
};

export function describeWifi({ state, network, address, phones, waiting_for_upload: waiting }) {
  return {
    hotspot: `The box has its own network, “${network}”, with ${phones} ${phones === 1 ? "device" : "devices"} on it.`,
    joined: `The box is on “${network}”, at ${address}.`,
    joining: `The box is joining “${network}”.`,
    down: "The box is between two networks.",
    "no-radio": "The box has no Wi-Fi.",
  }[state] + (waiting ? " Any change waits until half a minute after the last upload." : "");
}

export const describeFailure = ({ last_failure: failure }) => (failure ? failures[failure.reason](failure.name) : "");
